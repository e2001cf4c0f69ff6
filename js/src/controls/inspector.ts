/** What a droplet holds: on hover, on focus, and for the selected one. */
import { clamp, complex, short } from "../maths/numbers";
import { turnRank } from "../maths/rotation";
import { NOISE } from "../maths/terms";
import { type Item, norm } from "../model/scene";
import { anglesOf, type Shown, shown } from "../model/shown";
import { CONTENT_KEYS } from "../model/types";
import type { Stage } from "../renderer/stage";
import { contains, type Viewport } from "../renderer/viewport";
import { button, fill, h, type Scope } from "./dom";

const HOVER_ROWS = 9;
const CARD_ROWS = 120;
const MOVES: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

function coefficientRows(item: Item, view: Shown, most: number): string[] {
  const [values, unit] = [item.coefficients(view.row), item.trueUnit(view.row)];
  const floor = NOISE * norm(values);
  const rows: string[] = [];
  let first = 0;
  for (const j of item.ranks) {
    if (rows.length > most) break;
    const turned = turnRank(
      j,
      values.subarray(first, first + 4 * j + 2),
      anglesOf(item.panel, view),
    );
    const clean = turned.map((value) => (Math.abs(value) > floor ? value * unit : 0));
    for (let m = -j; m <= j; m++) {
      const [re, im] = clean.subarray(2 * (m + j));
      if (re || im) rows.push(`c(${j},${short(m)}) = ${complex(re, im)}`);
    }
    first += 4 * j + 2;
  }
  return rows.length > most ? [...rows.slice(0, most), "…"] : rows;
}

function card(item: Item, view: Shown, most: number): HTMLElement {
  const size = norm(item.coefficients(view.row)) * item.trueUnit(view.row);
  const boxes = item.tableau.map((row) =>
    h("div", {}, ...row.map((spin) => h("span", {}, `${spin}`))),
  );
  const blank = view.scene.timeline?.whyUndefined(view.row) ? "undefined here" : "empty";
  const facts = `${size ? `norm ${short(size, 4)}` : blank}; rank ${item.ranks.join(", ")}`;
  const rows = item.panel.secret ? [] : coefficientRows(item, view, most);
  return h(
    "div",
    { class: "dw-card" },
    h("div", {}, h("b", {}, item.name), h("div", {}, facts)),
    boxes.length > 0 &&
      h(
        "div",
        { class: "dw-tableau", role: "img", "aria-label": `Tableau ${item.tableau.join(" / ")}` },
        ...boxes,
      ),
    h("div", { class: "dw-list" }, ...rows.map((row) => h("span", {}, row))),
  );
}

export class Inspector {
  /** One invisible button over each droplet, for keyboards and screen readers. */
  readonly targets = h("div", { class: "dw-targets", role: "group", "aria-label": "Droplets" });
  readonly tooltip = h("div", { class: "dw-tooltip", role: "status", hidden: true });
  readonly selection = h("div", { class: "dw-selection" });
  private pointed = -1;
  private placedFor = "";

  constructor(
    private readonly scope: Scope,
    private readonly stage: Stage,
  ) {
    const names = () => this.items.map((item) => [item.key, item.name]);
    scope.rebuild(this.targets, ["_scene", "_turned"], names, () =>
      names().map(([key, name], index) => this.target(key, name, index)),
    );
    scope.watch(["_scene", "_turned"], () => {
      this.placedFor = "";
    });
    scope.watch([...CONTENT_KEYS, "selected"], () => {
      const view = shown(scope.state);
      const chosen = view.scene.items
        .filter((item) => item.key === scope.state.selected)
        .slice(0, 4);
      if (chosen.length || this.selection.firstChild) {
        fill(this.selection, ...chosen.map((item) => card(item, view, CARD_ROWS)));
      }
      if (this.pointed >= 0) this.point(this.pointed);
    });
    stage.canvas.addEventListener("pointermove", (event) => {
      const index = event.buttons ? -1 : this.indexAt(event.offsetX, event.offsetY);
      if (index !== this.pointed) this.point(index);
    });
    stage.canvas.addEventListener("pointerleave", () => this.point(-1));
  }

  tap(x: number, y: number): void {
    this.toggle(this.items[this.indexAt(x, y)]?.key ?? null);
    this.point(-1);
  }

  /** Lay the buttons over the droplets, if those have moved. */
  place(viewport: Viewport): void {
    const where = [viewport.x(0), viewport.y(0), viewport.unit, this.scope.state.scale].join();
    if (where === this.placedFor) return;
    this.placedFor = where;
    this.items.forEach((item, index) => {
      const [x, y, radius] = [viewport.x(item.x), viewport.y(item.y), this.reach(item, viewport)];
      const { style } = this.targets.children[index] as HTMLElement;
      style.cssText = `left:${x - radius}px;top:${y - radius}px;width:${2 * radius}px;height:${2 * radius}px`;
    });
    if (this.pointed >= 0) this.point(this.pointed);
  }

  private get items(): Item[] {
    return shown(this.scope.state).scene.items;
  }

  private reach(item: Item, viewport: Viewport): number {
    return Math.max(item.radius * this.scope.state.scale * viewport.unit, 12);
  }

  private toggle(key: string | null): void {
    this.scope.set({ selected: key === this.scope.state.selected ? null : key });
  }

  private target(key: string, name: string, index: number): HTMLElement {
    const attributes = {
      "aria-label": `Droplet ${name}`,
      "data-key": key,
      tabindex: index ? -1 : 0,
    };
    const element = button("", () => this.toggle(key), attributes);
    element.addEventListener("focus", () => this.point(index));
    element.addEventListener("blur", () => this.point(-1));
    element.addEventListener("keydown", (event) => {
      const next = this.targets.children[index + MOVES[event.key]] as HTMLElement | undefined;
      if (event.key in MOVES) event.preventDefault();
      if (event.key === "Escape") this.scope.set({ selected: null });
      if (!next) return;
      [element.tabIndex, next.tabIndex] = [-1, 0];
      next.focus({ preventScroll: true });
    });
    return element;
  }

  private indexAt(x: number, y: number): number {
    const viewport = this.stage.viewport;
    if (!viewport || !contains(viewport.scene, x, y)) return -1;
    const shares = this.items.map(
      (item) =>
        Math.hypot(viewport.x(item.x) - x, viewport.y(item.y) - y) / this.reach(item, viewport),
    );
    const least = Math.min(...shares);
    return least <= 1 ? shares.indexOf(least) : -1;
  }

  private point(index: number): void {
    const [item, viewport] = [this.items[index], this.stage.viewport];
    this.pointed = item ? index : -1;
    this.tooltip.hidden = !item;
    if (!item || !viewport) return;
    fill(this.tooltip, card(item, shown(this.scope.state), HOVER_ROWS));
    const [x, reach] = [viewport.x(item.x), this.reach(item, viewport) + 6];
    const { offsetWidth: width, offsetHeight: height, style } = this.tooltip;
    const left = x + reach + width < viewport.width ? x + reach : x - reach - width;
    style.left = `${clamp(left, 0, viewport.width - width)}px`;
    style.top = `${Math.max(Math.min(viewport.y(item.y) - height / 2, viewport.height - height), 0)}px`;
  }
}
