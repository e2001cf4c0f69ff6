/** The line under the picture: the present operator by its largest terms. */
import { formulaTerms, hasFormula, ranked, shareOf, type Term, written } from "../model/formula";
import { prefactorsOfGlyph } from "../model/operator";
import { shown } from "../model/shown";
import { CONTENT_KEYS, ROTATION_KEYS, SCENE_KEYS } from "../model/types";
import type { WirePanel } from "../model/wire";
import { NARROW } from "../renderer/viewport";
import { button, fill, h, type Scope, setText } from "./dom";
import type { Pointing } from "./pointing";
import { restInWords, termElement, termParts } from "./typeset";

const MOST_LINES = 4;
const MOST_TERMS = 12;
/** Rough widths in pixels. Measuring would force a layout in every frame. */
const [LETTER, REST, BUTTONS] = [7.2, 115, 44];

/** As many of the largest as the width allows, in the order of the basis. */
function fitting(terms: Term[], width: number): Term[] {
  const largest = ranked(terms).slice(0, MOST_TERMS);
  let used = 0;
  const ends = largest.map((term) => {
    const { lead, name } = termParts(term, false);
    used += LETTER * (lead.length + 0.85 * name.length + 0.6);
    return used;
  });
  const room = largest.length === terms.length && used <= width ? width : width - REST;
  return largest.filter((_, k) => k === 0 || ends[k] <= room).sort((a, b) => a.index - b.index);
}

function copyButtons(terms: () => Term[]): HTMLElement {
  const copier = (name: string, isLatex: boolean) => {
    const copy = async () => {
      const text = written(terms(), isLatex);
      try {
        await window.navigator.clipboard.writeText(text);
      } catch {
        window.prompt("This page may not use the clipboard. Copy it from here:", text);
      }
    };
    return button(name, copy, { "aria-label": `Copy as ${name}` });
  };
  const choices = [copier("text", false), copier("LaTeX", true)];
  return h("span", { class: "dw-copy" }, h("span", {}, "Copy"), ...choices);
}

class Line {
  readonly element: HTMLElement;
  private readonly sum = h("span", { class: "dw-sum" });
  private readonly rest = h("span", { class: "dw-rest", title: "Their share of the squared norm" });
  private readonly label = h("span", { class: "dw-whose" });
  private terms: Term[] = [];
  private names = "-";

  constructor(
    private readonly scope: Scope,
    private readonly pointing: Pointing,
    private readonly place: number,
  ) {
    const { label } = this;
    const copy = copyButtons(() => formulaTerms(this.panel, shown(scope.state)));
    this.element = h("div", { class: "dw-line" }, h("div", {}, label, this.sum, this.rest), copy);
    this.sum.addEventListener("pointerover", (event) => {
      const element = (event.target as Element).closest(".dw-term");
      const term = this.terms[[...this.sum.children].indexOf(element as Element)];
      if (!term || this.panel.formula?.kets) return;
      pointing.atPart(this.panel, (own) => Boolean(own[2 * term.index] || own[2 * term.index + 1]));
    });
    this.sum.addEventListener("pointerleave", () => pointing.atPart());
  }

  private get panel(): WirePanel {
    return shown(this.scope.state).scene.wire.panels[this.place];
  }

  update(width: number): void {
    const [view, { panel }] = [shown(this.scope.state), this];
    const isUndefined = Boolean(view.scene.timeline?.whyUndefined(view.row));
    const all = isUndefined ? [] : formulaTerms(panel, view);
    const isRotated = panel.turns && ROTATION_KEYS.some((key) => this.scope.state[key]);
    const name = [panel.title, panel.formula?.label, isRotated && "rotated"]
      .filter(Boolean)
      .join(", ");
    setText(this.label, name && `${name}: `);
    this.terms = fitting(all, width - BUTTONS - LETTER * name.length);
    const parts = this.terms.map((term, index) => termParts(term, index === 0));
    const names = `${isUndefined} ${parts.map((part) => part.name)}`;
    if (names === this.names) {
      parts.forEach(({ lead }, index) => {
        (this.sum.children[index].firstChild as Text).data = lead;
      });
    } else {
      const elements = this.terms.map((term, index) => termElement(term, index === 0));
      fill(this.sum, ...elements, all.length === 0 && (isUndefined ? "undefined" : "0 "));
    }
    this.names = names;
    const [count, share] = [all.length - parts.length, 1 - shareOf(this.terms, all)];
    setText(this.rest, restInWords(count, share, Boolean(panel.formula?.kets) || panel.allTerms));
    const droplet = panel.formula?.kets ? undefined : this.pointing.dropletOf(panel);
    const own = droplet && prefactorsOfGlyph(droplet, view);
    this.terms.forEach(({ index }, place) => {
      const isLit = Boolean(own && (own[2 * index] || own[2 * index + 1]));
      this.sum.children[place].classList.toggle("dw-lit", isLit);
    });
  }
}

export function formulaLines(scope: Scope, pointing: Pointing): HTMLElement {
  const { state } = scope;
  const host = h("div", { class: "dw-formula", role: "group", "aria-label": "Formula" });
  let [lines, width]: [Line[], number] = [[], 560];
  const panels = () => shown(state).scene.wire.panels;
  const identity = () => panels().map((p) => hasFormula(p) && [p.title, p.formula?.label]);
  scope.rebuild(host, SCENE_KEYS, identity, () => {
    const places = panels().flatMap((panel, place) => (hasFormula(panel) ? [place] : []));
    lines = places.length > MOST_LINES ? [] : places.map((k) => new Line(scope, pointing, k));
    return lines.map((line) => line.element);
  });
  const update = () => {
    // An exercise has little height to spare, and short formulas.
    const isInRow = Boolean(state._exercise) && width >= NARROW;
    host.classList.toggle("dw-in-row", isInRow);
    for (const line of lines) line.update(isInRow ? width / lines.length - 14 : width);
  };
  scope.watch([...CONTENT_KEYS, "selected"], update);
  pointing.onChange(update);
  const observer = new ResizeObserver(([entry]) => {
    width = entry.contentRect.width || width;
    update();
  });
  observer.observe(host);
  scope.own(() => observer.disconnect());
  return host;
}
