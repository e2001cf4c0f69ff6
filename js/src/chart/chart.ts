/** The chart: its menu, its notes and its strips. */
import { button, fill, h, Scope, setText } from "../controls/dom";
import { ROTATION_KEYS, type State } from "../model/types";
import type { WireChart } from "../model/wire";
import { chartOf } from "./data";
import { resetZoom } from "./gestures";
import { chartMenu } from "./menu";
import type { Sight } from "./plot";
import { isZoomed } from "./scales";
import { stripViews } from "./strips";

export function sightOf(state: State, themeName: string): Sight {
  const { _window: window, _hidden: hidden, _style } = state;
  return { window, hidden, theme: _style.themes[themeName], style: _style.curves[themeName] };
}

export function notesOf(state: State): string {
  const isTurned = ROTATION_KEYS.some((key) => state[key]);
  return [...(state._scene.chart?.notes ?? []), isTurned ? "Before rotation." : ""]
    .join(" ")
    .trim();
}

export class ChartView {
  readonly element: HTMLElement;
  private readonly strips = h("div", { class: "dw-strips" });
  private inner: Scope | null = null;
  private drawn: WireChart | null = null;

  constructor(
    private readonly scope: Scope,
    private readonly root: HTMLElement,
  ) {
    const { state } = scope;
    const notes = h("small", { class: "dw-chart-notes" });
    const back = () => {
      this.strips.querySelector<HTMLElement>(".dw-plot")?.focus({ preventScroll: true });
      resetZoom(scope);
    };
    const reset = button("Reset zoom", back);
    const { heading, row } = chartMenu(scope);
    const head = h("div", { class: "dw-chart-head" }, heading, notes, reset);
    this.element = h("div", { class: "dw-chart" }, head, row, this.strips);
    scope.watch(["_window"], () => {
      reset.hidden = !isZoomed(state._window);
    });
    scope.watch(["_scene", ...ROTATION_KEYS], () => setText(notes, notesOf(state)));
    scope.watch(["_scene"], () => {
      const [before, now] = [this.drawn, state._scene.chart];
      if (before && !before.points !== !now?.points && isZoomed(state._window)) resetZoom(scope);
      this.redraw();
    });
    scope.own(() => this.inner?.dispose());
  }

  readonly redraw = (): void => {
    const { scope, root } = this;
    this.inner?.dispose();
    this.inner = new Scope(scope.store, scope.state);
    this.drawn = scope.state._scene.chart;
    const sight = () => sightOf(scope.state, root.dataset.theme ?? "light");
    const lineUp = (gutter: number) =>
      this.element
        .closest<HTMLElement>(".dw-side, .dw-main")
        ?.style.setProperty("--dw-gutter", `${gutter}px`);
    const views = this.drawn ? stripViews(this.inner, chartOf(this.drawn), sight, lineUp) : [];
    fill(this.strips, ...views);
  };
}
