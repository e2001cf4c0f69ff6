/** The time slider, with the sequence above it and the plot below. */
import { clamp, seconds, short } from "../maths/numbers";
import { sequenceOf } from "../model/edits";
import type { Timeline } from "../model/scene";
import { shown } from "../model/shown";
import type { State } from "../model/types";
import { arrangeSteps, isEditing } from "./arrange";
import { chart } from "./chart";
import { drawDiagram } from "./diagram";
import { button, fill, h, type Scope, setText } from "./dom";
import { icon } from "./icons";

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
};

export function timeText(state: State): string {
  const { scene, row } = shown(state);
  const timeline = scene.timeline;
  if (!timeline) return "";
  if (!timeline.times) return `frame ${timeline.frames[row]}`;
  const { times, last } = timeline;
  const { axis, segments } = timeline.wire;
  if (segments.length && !axis) return `t = ${seconds(times[row])}`;
  // Enough digits to tell this frame from its neighbour.
  const step = Math.abs(times[row] - times[row ? row - 1 : Math.min(1, last)]);
  const digits = step ? Math.ceil(Math.log10(Math.abs(times[row]) / step + 1)) + 2 : 4;
  return `${axis || "t"} = ${short(times[row], clamp(digits, 4, 15))}`;
}

function build(scope: Scope): HTMLElement[] {
  const { state } = scope;
  const timeline = (): Timeline | null => shown(state).scene.timeline;
  const go = (pick: (line: Timeline) => number) => {
    const line = timeline();
    if (line) scope.set({ playing: false, frame: line.frames[clamp(pick(line), 0, line.last)] });
  };
  const step = (rows: number) => go(() => shown(state).row + rows);
  const seek = (position: number) => go((line) => line.rowNear(position));

  const play = button("", () => scope.set({ playing: !state.playing }), { class: "dw-icon" });
  scope.watch(["playing"], () => {
    fill(play, icon(state.playing ? "pause" : "play"));
    play.setAttribute("aria-label", state.playing ? "Pause" : "Play");
  });
  const input = h("input", { type: "range", min: 0, step: "any", "aria-label": "Time" });
  input.addEventListener("input", () => seek(input.valueAsNumber / Number(input.max)));
  input.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    step(KEY_STEPS[event.key]);
  });

  const diagram = h("div", { class: "dw-diagram dw-seeks", role: "img" });
  const drawn = () => [timeline()?.wire.lanes ?? [], timeline()?.wire.segments ?? []] as const;
  scope.rebuild(diagram, ["_scene"], drawn, () => drawDiagram(diagram, ...drawn()));
  arrangeSteps(scope, diagram);
  const program = h("div", { class: "dw-program dw-code" });
  const track = h("div", { class: "dw-track" }, diagram, input, program, chart(scope));
  const follow = (event: PointerEvent) => {
    const area = (event.target as Element).closest(".dw-seeks");
    if (!area || !event.buttons || (area === diagram && isEditing(diagram))) return;
    const { left, width } = area.getBoundingClientRect();
    seek((event.clientX - left) / width);
  };
  track.addEventListener("pointerdown", follow);
  track.addEventListener("pointermove", follow);

  const readout = h("span", { class: "dw-time" });
  scope.watch(["frame", "_scene", "_turned", "curves"], () => {
    const line = timeline();
    if (!line) return;
    const position = line.positions[shown(state).row];
    input.max = String(line.frames[line.last]);
    input.value = String(position * line.frames[line.last]);
    input.setAttribute("aria-valuetext", timeText(state));
    for (const cursor of track.querySelectorAll<HTMLElement>(".dw-cursor")) {
      cursor.style.left = `${100 * position}%`;
    }
    setText(readout, timeText(state));
    const { line: source = "", detail = "" } = line.segmentAt(shown(state).row) ?? {};
    program.hidden = !diagram.hasAttribute("data-program");
    setText(program, source && `${source}  →  ${detail}`);
  });
  const transport = h(
    "div",
    { class: "dw-transport" },
    button(icon("back"), () => step(-1), { class: "dw-icon", "aria-label": "Previous frame" }),
    play,
    button(icon("forward"), () => step(1), { class: "dw-icon", "aria-label": "Next frame" }),
    readout,
  );
  return [transport, track];
}

export function timeControls(scope: Scope): HTMLElement {
  const isSeries = () =>
    Boolean(shown(scope.state).scene.timeline?.last || sequenceOf(scope.state));
  const host = h("div", { class: "dw-timeline" });
  return scope.rebuild(host, ["_scene", "_editor"], isSeries, (inner) =>
    isSeries() ? build(inner) : [],
  );
}
