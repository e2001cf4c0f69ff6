/** The operator's matrix: a square for each element, with its size as area and its phase as colour. */
import { complex, short } from "../maths/numbers";
import { basisName } from "../model/formula";
import { matrixOf, prefactorsOf, prefactorsOfGlyph } from "../model/operator";
import { shown } from "../model/shown";
import { CONTENT_KEYS, SCENE_KEYS, type State } from "../model/types";
import type { WirePanel } from "../model/wire";
import { phaseColour } from "../renderer/colours";
import type { Pen } from "../renderer/pen";
import type { Stage } from "../renderer/stage";
import { fill, h, type Scope, setText } from "./dom";
import type { Pointing } from "./pointing";

const SIDE = 268;
const LARGEST_CELL = 60;
const WITH_NUMBERS = 44;

export const hasMatrix = (panel: WirePanel): boolean => Boolean(panel.formula?.factors);

/** Spectroscopists call the two levels α and β. */
function namesOf({ formula }: WirePanel): string[] {
  const levels = formula?.levels ?? [];
  const isGreek = formula?.notation === "spin" && levels.every((count) => count === 2);
  return Array.from({ length: levels.reduce((a, b) => a * b, 1) }, (_, index) => {
    const name = basisName(index, levels);
    return isGreek ? name.replaceAll("0", "α").replaceAll("1", "β") : name;
  });
}

class Figure {
  readonly element: HTMLElement;
  private readonly canvas = h("canvas");
  private readonly reading = h("small", { role: "status" });
  private readonly names: string[];
  private readonly margin: number;
  private readonly cell: number;
  private pointed = -1;
  /** The look for which the names were drawn. They take longer than all elements. */
  private framedFor = "";

  constructor(
    private readonly state: State,
    private readonly stage: Stage,
    private readonly pointing: Pointing,
    private readonly place: number,
  ) {
    this.names = namesOf(this.panel);
    this.margin = 16 + 7 * Math.max(...this.names.map((name) => name.length));
    this.cell = Math.min(Math.floor((SIDE - this.margin) / this.names.length), LARGEST_CELL);
    const { title } = this.panel;
    const image = h("div", { role: "img", "aria-label": `Matrix ${title}`.trim() }, this.canvas);
    this.canvas.style.width = `${this.margin + this.cell * this.names.length}px`;
    this.element = h("div", {}, title && h("b", {}, title), image, this.reading);
    this.canvas.addEventListener("pointermove", (event) =>
      this.point(event.offsetX, event.offsetY),
    );
    this.canvas.addEventListener("pointerleave", () => this.point(-1, -1));
  }

  private get panel(): WirePanel {
    return shown(this.state).scene.wire.panels[this.place];
  }

  private get top(): number {
    return this.cell < this.margin - 6 ? this.margin : 18;
  }

  private point(x: number, y: number): void {
    const { cell, names, panel } = this;
    const [row, column] = [y - this.top, x - this.margin].map((at) => Math.floor(at / cell));
    const isInside = Math.min(row, column) >= 0 && Math.max(row, column) < names.length;
    const index = isInside ? row * names.length + column : -1;
    if (index === this.pointed) return;
    this.pointed = index;
    const holds = (own: Float64Array) =>
      matrixOf(panel, own)
        .subarray(2 * index, 2 * index + 2)
        .some(Boolean);
    this.pointing.atPart(isInside ? panel : undefined, holds);
    this.draw();
  }

  private drawNames(pen: Pen): void {
    const { cell, margin, top } = this;
    const size = Math.min(11, cell - 1);
    pen.context.clearRect(0, 0, SIDE, SIDE);
    this.names.forEach((name, index) => {
      const middle = (index + 0.5) * cell;
      pen.text(`⟨${name}|`, margin - 4, top + middle, size, { align: "right", colour: "muted" });
      pen.context.save();
      pen.context.translate(margin + middle, top - (top === margin ? 4 : 8));
      if (top === margin) pen.context.rotate(-Math.PI / 2);
      const align = top === margin ? "left" : "center";
      pen.text(`|${name}⟩`, 0, 0, size, { align, colour: "muted" });
      pen.context.restore();
    });
  }

  draw(): void {
    const { state, panel, cell, margin, top, names } = this;
    const [view, side, density] = [shown(state), cell * names.length, window.devicePixelRatio || 1];
    const pen = this.stage.penFor(this.canvas, margin + side, top + side, density);
    if (this.framedFor !== `${pen.theme.ink} ${density}`) this.drawNames(pen);
    this.framedFor = `${pen.theme.ink} ${density}`;
    const matrix = matrixOf(panel, prefactorsOf(panel, view));
    const droplet = this.pointing.dropletOf(panel);
    const lit = droplet && matrixOf(panel, prefactorsOfGlyph(droplet, view));
    const sizes = Array.from({ length: names.length ** 2 }, (_, index) =>
      Math.hypot(matrix[2 * index], matrix[2 * index + 1]),
    );
    const largest = Math.max(...sizes);
    pen.squares([{ x: margin, y: top, width: side, height: side }], "band");
    const rules = names.slice(1).map((_, index) => (index + 1) * cell);
    pen.squares(
      rules.flatMap((at) => [
        { x: margin + at, y: top, width: 1, height: side },
        { x: margin, y: top + at, width: side, height: 1 },
      ]),
      "paper",
    );
    sizes.forEach((size, index) => {
      const [re, im] = [matrix[2 * index], matrix[2 * index + 1]];
      const x = margin + (index % names.length) * cell;
      const y = top + Math.floor(index / names.length) * cell;
      const foot = cell >= WITH_NUMBERS ? 13 : 0;
      if (size) {
        const width = (cell - 4 - foot) * Math.sqrt(size / largest);
        const colour = phaseColour(state._style.palettes[state.palette], Math.atan2(im, re));
        pen.context.fillStyle = `rgb(${colour.map(Math.round)})`;
        pen.context.fillRect(x + (cell - width) / 2, y + (cell - foot - width) / 2, width, width);
        const number = re && im ? "" : `${short(re || im, 2)}${im ? "i" : ""}`;
        if (foot && size > largest / 1000) pen.text(number, x + cell / 2, y + cell - 8, 10);
      }
      const isLit = index === this.pointed || lit?.[2 * index] || lit?.[2 * index + 1];
      if (isLit) pen.frame({ x, y, width: cell, height: cell }, "accent");
    });
    const [row, column] = [Math.floor(this.pointed / names.length), this.pointed % names.length];
    const value = () => complex(matrix[2 * this.pointed], matrix[2 * this.pointed + 1]);
    setText(
      this.reading,
      view.scene.timeline?.whyUndefined(view.row) ||
        (this.pointed < 0
          ? `Area shows size; the largest entry is ${short(largest)}.`
          : `⟨${names[row]}|·|${names[column]}⟩ = ${value()}`),
    );
  }
}

/** Its `redraw` is for when the tab opens or the theme changes. */
export function matrixTab(scope: Scope, stage: Stage, pointing: Pointing) {
  const { state } = scope;
  const element = h("div", { class: "dw-matrices", hidden: true });
  let figures: Figure[] = [];
  const key = h("small", { class: "dw-phases" });
  scope.watch(["palette"], () => {
    const swatches = ["1", "i", "−1", "−i"].map((name, quarter) => {
      const colour = phaseColour(state._style.palettes[state.palette], (quarter * Math.PI) / 2);
      const swatch = h("i");
      swatch.style.background = `rgb(${colour.map(Math.round)})`;
      return h("span", {}, swatch, name);
    });
    fill(key, ...swatches);
  });
  const panels = () => shown(state).scene.wire.panels;
  const identity = () => panels().map((panel) => hasMatrix(panel) && [panel.title, namesOf(panel)]);
  scope.rebuild(element, SCENE_KEYS, identity, () => {
    figures = panels().flatMap((panel, place) =>
      hasMatrix(panel) ? [new Figure(state, stage, pointing, place)] : [],
    );
    return [...figures.map((figure) => figure.element), key];
  });
  const redraw = () => {
    if (!element.hidden) for (const figure of figures) figure.draw();
  };
  scope.watch([...CONTENT_KEYS, "selected", "palette"], redraw);
  pointing.onChange(redraw);
  return { element, redraw };
}
