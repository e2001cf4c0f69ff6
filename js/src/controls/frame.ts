/** The view's size and shape: where the chart and the panel stand, and whether the panel is folded. */
import { sequenceOf } from "../model/edits";
import { shown } from "../model/shown";
import type { State } from "../model/types";
import type { Stage } from "../renderer/stage";
import { NARROW, preferredWidth } from "../renderer/viewport";
import { button, type Scope } from "./dom";

const PANEL_WIDTH = 296;
const SPECTRUM_WIDTH = 226;
const OPENS_FROM = 860;
const BESIDE_FROM = 700;
const ROW_OF_SLIDERS = 500;
const ROW_OF_TIME = 550;
/** The least that the picture asks for: by itself, above a time slider, and beside a chart. */
const PICTURE_WIDTHS = { still: 600, playing: 640, charted: 560 };
const [CHART_WIDTH, DIAGRAM_WIDTH, CHART_ALONE] = [560, 640, 860];

export interface Shape {
  hasChart: boolean;
  isAgainstTime: boolean;
  isOpen: boolean;
}

/** Whether the panel is worth opening unasked. A single operator stays a quiet figure. */
function isBusy(state: State): boolean {
  const { wire, timeline, tiles } = shown(state).scene;
  const hasMore = Boolean(timeline?.last) || tiles.length > 0 || wire.isDetail;
  const isSet = state.show_terms || state.connected || wire.hasBeads || state.rotate_spins !== null;
  const isWorthIt = hasMore || isSet;
  return Boolean(sequenceOf(state)) || (!state._exercise && isWorthIt);
}

/** A result without states may have a chart and nothing else. */
const isBare = (state: State) => state._scene.panels.length === 0;

function widthOfChoices({ _exercise: exercise }: State): number {
  const spectra = exercise?.choices.filter(({ spectrum }) => spectrum.length) ?? [];
  return SPECTRUM_WIDTH * Math.min(spectra.length, 4) + 90;
}

function chartHeight({ _scene: { chart, timeline } }: State): number {
  const strips = chart?.strips.length ?? 0;
  return Math.min(330 + 75 * Math.max(strips, 1) + (timeline?.lanes.length ? 100 : 0), 558);
}

/** Calls back when the shape changes. Returns the button that opens and folds the panel. */
export function followFrame(
  scope: Scope,
  root: HTMLElement,
  stage: Stage,
  onShape: (shape: Shape) => void,
): HTMLElement {
  const { state } = scope;
  /** What the reader has said about the panel. */
  let wish: boolean | null = null;
  let [before, widest]: [Shape | null, number] = [null, 0];
  const size = (hasChart: boolean, hasPanel: boolean) => {
    const { timeline } = state._scene;
    const least = PICTURE_WIDTHS[hasChart ? "charted" : timeline ? "playing" : "still"];
    const picture = Math.max(preferredWidth(state), least, widthOfChoices(state));
    // An open panel must not move away under the pointer, so the picture then only grows.
    widest = hasPanel && hasChart === before?.hasChart ? Math.max(widest, picture) : picture;
    const chart = timeline?.lanes.length ? DIAGRAM_WIDTH : CHART_WIDTH;
    const plain = hasPanel ? Math.max(widest + PANEL_WIDTH, OPENS_FROM + 2) : widest;
    const charted = isBare(state) ? CHART_ALONE : widest + chart;
    root.style.width = `${hasChart ? charted : plain}px`;
    root.style.setProperty("--dw-picture", `${widest}px`);
    root.style.setProperty("--dw-chart", `${chart}px`);
    root.style.setProperty("--dw-chart-height", `${chartHeight(state)}px`);
  };
  const update = () => {
    if (stage.held) return;
    const hasChart = state._scene.chart !== null;
    const sequence = sequenceOf(state);
    const isNeeded = state.show_terms || Boolean(sequence && (state._exercise || !sequence.count));
    // A view that opened for want of steps stays open once it has one.
    if (isNeeded && sequence) wish ??= true;
    const hasPanel = wish ?? (hasChart ? isNeeded : isBusy(state) || Boolean(before?.isOpen));
    size(hasChart, hasPanel);
    const width = root.clientWidth;
    if (!width) return;
    const isOpen = !isBare(state) && (wish ?? (hasPanel && (width >= OPENS_FROM || isNeeded)));
    const side = width >= BESIDE_FROM && !isBare(state) ? "beside" : "below";
    root.toggleAttribute("data-bare", isBare(state));
    opener.hidden = isBare(state);
    root.dataset.chart = hasChart ? side : "none";
    root.dataset.panel = !isOpen ? "folded" : hasChart ? "inside" : side;
    const isStacked = side === "below" && (hasChart || isOpen);
    root.toggleAttribute("data-fit", width >= NARROW && !isStacked && state.height === null);
    root.toggleAttribute("data-fixed", state.height !== null);
    const main = root.querySelector(".dw-main")?.clientWidth ?? width;
    root.toggleAttribute("data-narrow", main < (hasChart ? ROW_OF_SLIDERS : ROW_OF_TIME));
    opener.setAttribute("aria-expanded", String(isOpen));
    const shape = { hasChart, isOpen, isAgainstTime: Boolean(state._scene.chart?.points) };
    const isNew = JSON.stringify(shape) !== JSON.stringify(before);
    before = shape;
    if (isNew) onShape(shape);
  };
  const opener = button("Controls", () => {
    wish = !before?.isOpen;
    update();
  });
  scope.watch(["_scene", "height", "selected", "show_terms"], update);
  const hold = (event: PointerEvent) => {
    const held = event.type === "pointerdown" && (event.target as Element).matches("[type=range]");
    if (held === stage.held) return;
    stage.held = held;
    update();
    if (!held) stage.invalidate();
  };
  for (const type of ["pointerdown", "pointerup", "pointercancel"] as const)
    root.addEventListener(type, hold);
  // Changing sizes inside the observer's own call would count as a loop.
  let request = 0;
  const observer = new ResizeObserver(() => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(update);
  });
  observer.observe(root);
  scope.own(() => {
    observer.disconnect();
    cancelAnimationFrame(request);
  });
  return opener;
}
