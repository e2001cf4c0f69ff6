/** The time slider, with a sequence's diagram and the chart above it on the same axis. */
import { clamp, seconds, short } from "../maths/numbers";
import { sequenceOf } from "../model/edits";
import type { Timeline } from "../model/scene";
import { shown } from "../model/shown";
import type { Key, State } from "../model/types";
import { arrangeSteps, isEditing } from "./arrange";
import { drawDiagram, placeAt } from "./diagram";
import { button, fill, h, type Scope, setText } from "./dom";
import { icon } from "./icons";
import { sweptBox } from "./parameters";
import { KEY_STEPS, placeCursor, presentShare, seek, step, timeWindow } from "./seeking";

const TIME_KEYS: Key[] = ["frame", "_scene", "_turned", "_window"];

/** For steps that take no time. */
function stepText({ positions, wire: { segments } }: Timeline, row: number): string {
  const done = segments.filter((segment) => segment.stop <= positions[row] + 1e-9).length;
  if (positions[row] > (segments[done - 1]?.stop ?? 0) + 1e-9) return `during step ${done + 1}`;
  return done ? `after step ${done}` : "start";
}

export function timeText(state: State): string {
  const { scene, row } = shown(state);
  const timeline = scene.timeline;
  if (!timeline) return "";
  if (!timeline.times) return `frame ${timeline.frames[row]}`;
  const { times, last } = timeline;
  const { axis, segments } = timeline.wire;
  if (timeline.wire.lanes.length && !axis && !times[last]) return stepText(timeline, row);
  if (segments.length && !axis) return `t = ${seconds(times[row])}`;
  // Enough digits to tell this frame from its neighbour.
  const step = Math.abs(times[row] - times[row ? row - 1 : Math.min(1, last)]);
  const digits = step ? Math.ceil(Math.log10(Math.abs(times[row]) / step + 1)) + 2 : 4;
  return `${axis || "t"} = ${short(times[row], clamp(digits, 4, 15))}`;
}

function timeSlider(scope: Scope): HTMLElement {
  const { state } = scope;
  const input = h("input", { type: "range", min: 0, step: "any", "aria-label": "Time" });
  input.addEventListener("input", () => {
    const [from, to] = timeWindow(state);
    seek(scope, from + (input.valueAsNumber / Number(input.max)) * (to - from));
  });
  input.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    step(scope, KEY_STEPS[event.key]);
  });
  let last = 0;
  scope.watch(["_scene"], () => {
    last = shown(state).scene.timeline?.frames.at(-1) ?? 0;
    input.max = String(last);
  });
  scope.watch(TIME_KEYS, () => {
    input.value = String(presentShare(state) * last);
    input.setAttribute("aria-valuetext", timeText(state));
  });
  return input;
}

function sequence(scope: Scope): HTMLElement[] {
  const { state } = scope;
  const timeline = (): Timeline | null => shown(state).scene.timeline;
  const diagram = h("div", { class: "dw-diagram dw-seeks", role: "img" });
  const cursor = h("div", { class: "dw-cursor" });
  const drawn = () => [timeline()?.wire.lanes ?? [], timeline()?.wire.segments ?? []] as const;
  scope.rebuild(diagram, ["_scene"], drawn, () => [...drawDiagram(diagram, ...drawn()), cursor]);
  arrangeSteps(scope, diagram);
  const follow = (event: PointerEvent) => {
    if (event.buttons && !isEditing(diagram)) seek(scope, placeAt(diagram, event.clientX));
  };
  diagram.addEventListener("pointerdown", follow);
  diagram.addEventListener("pointermove", follow);
  scope.watch(["_scene", "_window"], () => {
    const [from, to] = timeWindow(state);
    diagram.style.setProperty("--from", String(from));
    diagram.style.setProperty("--span", String(to - from));
  });
  const program = h("div", { class: "dw-program dw-code" });
  scope.watch(TIME_KEYS, () => {
    program.hidden = !diagram.hasAttribute("data-program");
    if (diagram.hidden) return;
    placeCursor(cursor, presentShare(state));
    const { line: source = "", detail = "" } = timeline()?.segmentAt(shown(state).row) ?? {};
    setText(program, source && `${source}  →  ${detail}`);
  });
  return [diagram, program];
}

function transport(scope: Scope): HTMLElement {
  const { state } = scope;
  const play = button("", () => scope.set({ playing: !state.playing }), { class: "dw-icon" });
  scope.watch(["playing"], () => {
    fill(play, icon(state.playing ? "pause" : "play"));
    play.setAttribute("aria-label", state.playing ? "Pause" : "Play");
  });
  const readout = h("span", { class: "dw-time" });
  scope.watch(TIME_KEYS, () => setText(readout, timeText(state)));
  const stepper = (name: "back" | "forward", rows: number, label: string) =>
    button(icon(name), () => step(scope, rows), { class: "dw-icon", "aria-label": label });
  const [back, forward] = [
    stepper("back", -1, "Previous frame"),
    stepper("forward", 1, "Next frame"),
  ];
  const swept = () => state._sliders?.find((slider) => slider.isTime);
  const place = scope.rebuild(h("div"), ["_sliders"], swept, (inner) => {
    const slider = swept();
    return [slider ? sweptBox(inner, slider) : readout];
  });
  return h("div", { class: "dw-transport" }, back, play, forward, place);
}

/** `slot` holds what stands between the diagram and the slider. */
export function timeControls(scope: Scope, slot: HTMLElement): HTMLElement {
  const isSeries = () => {
    const { _scene: wire } = scope.state;
    return Boolean(
      shown(scope.state).scene.timeline?.last || wire.chart || sequenceOf(scope.state),
    );
  };
  const track = (inner: Scope) =>
    h("div", { class: "dw-track" }, ...sequence(inner), slot, timeSlider(inner));
  const host = h("div", { class: "dw-timeline" });
  return scope.rebuild(host, ["_scene", "_editor"], isSeries, (inner) =>
    isSeries() ? [transport(inner), track(inner)] : [],
  );
}
