/** A click goes to a time and a drag zooms, by mouse or touch; the keyboard does the same. */
import { h, type Scope } from "../controls/dom";
import { KEY_STEPS, seek, step } from "../controls/seeking";
import { clamp } from "../maths/numbers";
import { shown } from "../model/shown";
import type { Chart } from "./data";

export const GESTURES = "Left and right go through time. Plus and minus zoom, and 0 resets.";

const DRAG_FROM = 8;
const NARROWEST = 1e-5;

export const resetZoom = (scope: Scope) => scope.set({ _window: [0, 1] });

function zoomTo(scope: Scope, middle: number, width: number): void {
  const span = clamp(width, NARROWEST, 1);
  const from = clamp(middle - span / 2, 0, 1 - span);
  scope.set({ _window: [from, Math.min(from + span, 1)] });
}

/** `area` covers the plotting area. `pickRow` hears of a height from 0 to 1, or of a step. */
export function listenForGestures(
  scope: Scope,
  chart: Chart,
  area: HTMLElement,
  pickRow: (pick: { height?: number; by?: number }) => void,
): void {
  const { state } = scope;
  const selection = area.appendChild(h("div", { class: "dw-selected-span", hidden: true }));
  const shareAt = (x: number) => {
    const { left, width } = area.getBoundingClientRect();
    return clamp((x - left) / width, 0, 1);
  };
  const placeAt = (x: number) =>
    state._window[0] + shareAt(x) * (state._window[1] - state._window[0]);
  const point = ({ clientY }: PointerEvent) => {
    const { bottom, height } = area.getBoundingClientRect();
    pickRow({ height: (bottom - clientY) / height });
  };
  let start: number | null = null;
  area.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    start = event.clientX;
    area.setPointerCapture(event.pointerId);
    point(event);
  });
  area.addEventListener("pointermove", (event) => {
    if (start === null) return point(event);
    const [from, to] = [start, event.clientX].map(shareAt).sort((a, b) => a - b);
    selection.hidden = Math.abs(event.clientX - start) < DRAG_FROM;
    selection.style.cssText = `left:${100 * from}%;width:${100 * (to - from)}%`;
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    area.addEventListener(type, ({ clientX }) => {
      if (start !== null && type === "pointerup") {
        const [from, to] = [start, clientX].map(placeAt);
        if (!selection.hidden && from !== to) zoomTo(scope, (from + to) / 2, Math.abs(to - from));
        else if (chart.points) seek(scope, to);
      }
      [start, selection.hidden] = [null, true];
    });
  }
  area.addEventListener("dblclick", () => resetZoom(scope));
  area.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const [[from, to], { scene, row }] = [state._window, shown(state)];
    const now = chart.points ? scene.timeline?.positions[row] : undefined;
    const [middle, span] = [now ?? (from + to) / 2, to - from];
    if (key === "ArrowUp" || key === "ArrowDown") pickRow({ by: KEY_STEPS[key] });
    else if (key in KEY_STEPS && chart.points) step(scope, KEY_STEPS[key]);
    else if (key in KEY_STEPS) zoomTo(scope, middle + (KEY_STEPS[key] * span) / 10, span);
    else if (key === "+" || key === "=") zoomTo(scope, middle, span / 2);
    else if (key === "-") zoomTo(scope, middle, span * 2);
    else if (key === "0") resetZoom(scope);
    else return;
    event.preventDefault();
  });
}
