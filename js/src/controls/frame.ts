/** The view's size and shape: whether the panel stands beside the picture, below it, or is folded. */
import { sequenceOf } from "../model/edits";
import { shown } from "../model/shown";
import type { Stage } from "../renderer/stage";
import { NARROW, preferredWidth } from "../renderer/viewport";
import { button, type Scope } from "./dom";

const PANEL_WIDTH = 296;
const OPENS_FROM = 860;
const BESIDE_FROM = 700;
const ROW_OF_SLIDERS = 550;
const PLAYING_WIDTH = 640;

/** Calls back when the panel opens or folds. Returns the button that does that. */
export function followFrame(
  scope: Scope,
  root: HTMLElement,
  stage: Stage,
  onFold: (isOpen: boolean) => void,
): HTMLElement {
  const { state } = scope;
  /** Until the reader says, a single operator stays a quiet figure. */
  let wish: boolean | null = null;
  let [wasOpen, widest]: [boolean | null, number] = [null, 0];
  const isBusy = () => {
    const { wire, timeline, tiles } = shown(state).scene;
    const hasMore = Boolean(timeline?.last) || tiles.length > 0 || wire.isDetail;
    const isSet =
      state.show_terms || state.connected || wire.hasBeads || state.rotate_spins !== null;
    const isWorthIt = hasMore || isSet || state._controls.suggestsTracing;
    return Boolean(sequenceOf(state)) || (!state._exercise && isWorthIt);
  };
  const update = () => {
    if (stage.held) return;
    const hasPanel = wish ?? (isBusy() || Boolean(wasOpen));
    const picture = Math.max(preferredWidth(state), state._scene.timeline ? PLAYING_WIDTH : 0);
    // An open panel must not move away under the pointer, so the view then only grows.
    widest = hasPanel ? Math.max(widest, picture + PANEL_WIDTH, OPENS_FROM + 2) : 0;
    root.style.width = `${widest || picture}px`;
    const width = root.clientWidth;
    if (!width) return;
    const sequence = sequenceOf(state);
    const isNeeded = state.show_terms || Boolean(sequence && (state._exercise || !sequence.count));
    // A view that opened for want of steps stays open once it has one.
    if (isNeeded && sequence) wish ??= true;
    const isOpen = wish ?? (hasPanel && (width >= OPENS_FROM || isNeeded));
    root.dataset.panel = !isOpen ? "folded" : width >= BESIDE_FROM ? "beside" : "below";
    const isWide = width >= NARROW && root.dataset.panel !== "below";
    root.toggleAttribute("data-fit", isWide && state.height === null);
    const beside = root.dataset.panel === "beside" ? PANEL_WIDTH : 0;
    root.toggleAttribute("data-narrow", width - beside < ROW_OF_SLIDERS);
    root.toggleAttribute("data-fixed", state.height !== null);
    opener.setAttribute("aria-expanded", String(isOpen));
    if (isOpen !== wasOpen) onFold(isOpen);
    wasOpen = isOpen;
  };
  const opener = button("Controls", () => {
    wish = !wasOpen;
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
