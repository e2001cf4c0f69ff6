/** Pointing at the picture: hovering, focus, selecting, and the way down from an overview. */
import { clamp } from "../maths/numbers";
import { numberOf } from "../model/rows";
import { selectedIn, shown } from "../model/shown";
import { CONTENT_KEYS, SCENE_KEYS } from "../model/types";
import { contains } from "../renderer/rect";
import type { Stage } from "../renderer/stage";
import type { Viewport } from "../renderer/viewport";
import { card, valueUnder, wignerUnder } from "./cards";
import { button, fill, h, type Scope } from "./dom";
import type { Navigation } from "./navigation";
import type { Pointing } from "./pointing";
import { indexAt, indexBeyond, type Target, targetsOf } from "./targets";

const HOVER_ROWS = 9;
const CARD_ROWS = 120;
const GLIMPSE_PIXELS = 130;

export class Inspector {
  /** One invisible button over each target, for keyboards and screen readers. */
  readonly buttons = h("div", { class: "dw-targets", role: "group", "aria-label": "Droplets" });
  readonly tooltip = h("div", { class: "dw-tooltip", role: "status", hidden: true });
  readonly selection = h("div", {
    class: "dw-selection",
    tabindex: 0,
    role: "group",
    "aria-label": "Selected",
  });
  private targets: Target[] = [];
  private pointed = -1;
  private pointer: [number, number] | null = null;
  private placedFor = "";

  constructor(
    private readonly scope: Scope,
    private readonly stage: Stage,
    private readonly navigation: Navigation,
    private readonly pointing: Pointing,
  ) {
    const { state } = scope;
    scope.watch(SCENE_KEYS, () => this.refresh());
    const names = () => this.targets.map((target) => target.name);
    scope.rebuild(this.buttons, SCENE_KEYS, names, () => {
      this.point(-1);
      return this.targets.map((target, index) => this.button(target, index));
    });
    scope.watch([...CONTENT_KEYS, "selected"], () => {
      if (state.selected === null && !this.selection.firstChild) return;
      const view = shown(state);
      const chosen = selectedIn(view.scene, state);
      fill(this.selection, ...chosen.map((glyph) => card(glyph, state, view, CARD_ROWS)));
    });
    stage.canvas.addEventListener("pointermove", (event) => {
      this.pointer = [event.offsetX, event.offsetY];
      const index = event.buttons ? -1 : this.indexAt(...this.pointer);
      const { tile, bar, field, glyphs } = this.targets[index] ?? {};
      if (index !== this.pointed || field || glyphs?.[0]?.bead) this.point(index);
      stage.canvas.style.cursor = tile || bar ? "pointer" : "";
    });
    stage.canvas.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "touch" && this.targets[this.pointed]?.field) return;
      this.pointer = null;
      this.point(-1);
    });
  }

  tap(x: number, y: number): void {
    const index = this.indexAt(x, y);
    this.activate(this.targets[index]);
    // A finger does not hover, so a tap reads a tile's value.
    this.pointer = [x, y];
    this.point(this.targets[index]?.field ? index : -1);
  }

  /** After each drawing: lay the buttons over their targets, if those have moved. */
  place(viewport: Viewport): void {
    const { scale, narrow } = this.scope.state;
    const where = [viewport.x(0), viewport.y(0), viewport.unit, scale, narrow].join();
    if (where !== this.placedFor) {
      this.refresh();
      this.placedFor = where;
      this.targets.forEach((target, index) => {
        const { x, y, width, height } = target.rect(viewport);
        const { style } = this.buttons.children[index] as HTMLElement;
        style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
      });
    }
    if (this.pointed >= 0) this.point(this.pointed);
  }

  private refresh(): void {
    this.targets = targetsOf(shown(this.scope.state).scene, this.scope.state);
    this.placedFor = "";
  }

  private activate(target?: Target): void {
    const { scope, navigation } = this;
    if (target?.bar) navigation.list(target.bar.linearity ?? 0);
    else if (target?.tile && !scope.state._offline) navigation.pick(target.tile.spins);
    else if (!target?.field)
      scope.set({ selected: target && target.key !== scope.state.selected ? target.key : null });
  }

  private button({ key, name, tile, bar, field }: Target, index: number): HTMLElement {
    const attributes = { "aria-label": name, "data-key": key, tabindex: index ? -1 : 0 };
    const shape = tile || bar || field ? "dw-square" : undefined;
    const element = button("", () => this.activate(this.targets[index]), {
      ...attributes,
      class: shape,
    });
    element.addEventListener("focus", () => this.point(index));
    element.addEventListener("blur", () => this.point(-1));
    element.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.scope.set({ selected: null });
      const { viewport } = this.stage;
      if (!event.key.startsWith("Arrow") || !viewport) return;
      event.preventDefault();
      const sign = event.key === "ArrowLeft" || event.key === "ArrowUp" ? -1 : 1;
      const isSideways = event.key === "ArrowLeft" || event.key === "ArrowRight";
      const goal = isSideways ? index + sign : indexBeyond(this.targets, viewport, index, sign);
      const next = this.buttons.children[goal] as HTMLElement | undefined;
      if (!next) return;
      [element.tabIndex, next.tabIndex] = [-1, 0];
      next.focus({ preventScroll: true });
    });
    return element;
  }

  private indexAt(x: number, y: number): number {
    const { viewport } = this.stage;
    return viewport && contains(viewport.scene, x, y) ? indexAt(this.targets, viewport, x, y) : -1;
  }

  private describe(
    { name, glyphs, tile, bar, field, rect }: Target,
    viewport: Viewport,
  ): (Node | string)[] {
    const { state } = this.scope;
    const view = shown(state);
    if (bar?.share) {
      const share = numberOf(bar.share, view.row);
      const percent = share >= 0.005 ? Math.round(100 * share) : "<1";
      return [h("b", {}, name), h("div", {}, `${percent}% of the squared norm`)];
    }
    const { pointer } = this;
    if (field) return [h("b", {}, name), h("div", {}, wignerUnder(field, view, viewport, pointer))];
    const values = glyphs.map((glyph) =>
      pointer ? valueUnder(glyph, state, view, viewport, ...pointer) : "",
    );
    const under = Math.max(values.findIndex(Boolean), 0);
    const isSmall = tile && rect(viewport).width < GLIMPSE_PIXELS;
    return [
      isSmall ? this.stage.glimpse(glyphs[under], GLIMPSE_PIXELS) : "",
      card(glyphs[under], state, view, isSmall ? 3 : HOVER_ROWS),
      values[under] && h("b", {}, values[under]),
    ];
  }

  private point(index: number): void {
    const [target, viewport] = [this.targets[index], this.stage.viewport];
    this.pointed = target ? index : -1;
    this.tooltip.hidden = !target;
    this.pointing.atDroplet(target?.glyphs[0] ?? null);
    if (!target || !viewport) return;
    fill(this.tooltip, ...this.describe(target, viewport));
    const [x, y] = this.pointer ?? [];
    const isAtPointer = target.field && x !== undefined && y !== undefined;
    const rect = isAtPointer ? { x: x - 12, y, width: 24, height: 0 } : target.rect(viewport);
    const { offsetWidth: width, offsetHeight: height, style } = this.tooltip;
    const right = rect.x + rect.width + 6;
    const left = right + width < viewport.width ? right : rect.x - 6 - width;
    style.left = `${clamp(left, 0, viewport.width - width)}px`;
    style.top = `${Math.max(Math.min(rect.y + (rect.height - height) / 2, viewport.height - height), 0)}px`;
  }
}
