/** Orbit, pan and zoom by mouse, touch and keyboard. */
import { clamp } from "../maths/numbers";
import { DEFAULTS } from "../model/wire";
import type { Stage } from "../renderer/stage";
import type { Scope } from "./dom";

const DEGREES_PER_PIXEL = 0.5;
const TAP_PIXELS = 5;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};

export const GESTURES =
  "Drag or use the arrow keys to orbit; hold Shift to pan. Plus and minus zoom, and 0 resets.";

export const VIEW_KEYS = ["azimuth", "elevation", "zoom", "pan", "selected"] as const;

export const isReset = ({ state }: Scope): boolean =>
  VIEW_KEYS.every((key) => `${state[key]}` === `${DEFAULTS[key]}`);

export function resetView(scope: Scope): void {
  scope.set(Object.fromEntries(VIEW_KEYS.map((key) => [key, DEFAULTS[key]])));
}

export function listenForGestures(
  scope: Scope,
  stage: Stage,
  onTap: (x: number, y: number) => void,
): void {
  const { canvas } = stage;
  const { state } = scope;
  const pointers = new Map<number, [number, number]>();
  let travelled = 0;

  const orbit = (dx: number, dy: number) =>
    scope.set({
      azimuth: (state.azimuth - dx * DEGREES_PER_PIXEL) % 360,
      elevation: clamp(state.elevation + dy * DEGREES_PER_PIXEL, -90, 90),
    });
  // The stage's own unit is a frame old when events come faster than frames.
  const unit = () => ((stage.viewport?.unit ?? 1) / (stage.viewport?.zoom ?? 1)) * state.zoom;
  const pan = (dx: number, dy: number) =>
    scope.set({ pan: [state.pan[0] + dx / unit(), state.pan[1] - dy / unit()] });
  const zoom = (factor: number, about?: [number, number]) => {
    const wanted = clamp(state.zoom * factor, 0.2, 50);
    const [rect, shift] = [stage.viewport?.scene, state.zoom / wanted - 1];
    if (about && rect)
      pan((about[0] - rect.width / 2) * shift, (about[1] - rect.height / 2) * shift);
    scope.set({ zoom: wanted });
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 2) return;
    canvas.setPointerCapture(event.pointerId);
    canvas.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
    travelled = pointers.size ? TAP_PIXELS : 0;
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  // JupyterLab would take a press with Shift as selecting cells, and move the focus to the cell.
  canvas.addEventListener("mousedown", (event) => {
    event.preventDefault();
    event.stopPropagation();
  });
  canvas.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const now: [number, number] = [event.offsetX, event.offsetY];
    const [dx, dy] = [now[0] - before[0], now[1] - before[1]];
    if (travelled < TAP_PIXELS && Math.hypot(dx, dy) < TAP_PIXELS) return;
    travelled = TAP_PIXELS;
    pointers.set(event.pointerId, now);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const apart = ([x, y]: [number, number]) => Math.hypot(x - other[0], y - other[1]) || 1;
      pan(dx / 2, dy / 2);
      zoom(apart(now) / apart(before), [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
    } else if (event.shiftKey || event.buttons === 4) pan(dx, dy);
    else orbit(dx, dy);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < TAP_PIXELS)
      onTap(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));

  const onWheel = (event: WheelEvent) => {
    // Scrolling the page must not get caught in a view that nobody clicked.
    if (!event.ctrlKey && !canvas.matches(":focus")) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-clamp(pixels, -150, 150) / 500), [event.offsetX, event.offsetY]);
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) (event.shiftKey ? pan : orbit)(...ARROWS[event.key]);
    else if (event.key === "+" || event.key === "=") zoom(1.25);
    else if (event.key === "-") zoom(0.8);
    else if (event.key === "0") resetView(scope);
    else return;
    event.preventDefault();
  });
}
