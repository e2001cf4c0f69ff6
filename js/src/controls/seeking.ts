/** Going to a time, which the slider, the diagram and the chart all do. */
import { clamp } from "../maths/numbers";
import type { Timeline } from "../model/scene";
import { shown } from "../model/shown";
import type { State } from "../model/types";
import type { Scope } from "./dom";

export const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
};

function go(scope: Scope, pick: (line: Timeline) => number): void {
  const line = shown(scope.state).scene.timeline;
  if (line) scope.set({ playing: false, frame: line.frames[clamp(pick(line), 0, line.last)] });
}

export const step = (scope: Scope, rows: number) => go(scope, () => shown(scope.state).row + rows);

export const seek = (scope: Scope, place: number) => go(scope, (line) => line.rowNear(place));

/** The part of the time line that is in sight, which is that of a chart against time. */
export const timeWindow = (state: State): [number, number] =>
  state._scene.chart?.points ? state._window : [0, 1];

/** Where the present frame lies in that part: from 0 to 1 if it is in sight. */
export function presentShare(state: State): number {
  const [{ scene, row }, [from, to]] = [shown(state), timeWindow(state)];
  return ((scene.timeline?.positions[row] ?? 0) - from) / (to - from);
}

export function placeCursor(cursor: HTMLElement, share: number): void {
  cursor.style.left = `${100 * share}%`;
  cursor.hidden = share < -1e-9 || share > 1 + 1e-9;
}
