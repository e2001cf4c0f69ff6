/** One view: the picture and its controls, inside the element that the host gives. */
import { h, Scope, setText } from "./controls/dom";
import { exercisePanel } from "./controls/exercise";
import { GESTURES, listenForGestures } from "./controls/gestures";
import { Inspector } from "./controls/inspector";
import { rotationControls } from "./controls/rotation";
import { Status } from "./controls/status";
import { followTheme } from "./controls/theme";
import { timeControls } from "./controls/time";
import { toolbar } from "./controls/toolbar";
import { shown } from "./model/shown";
import type { Store } from "./model/store";
import { CONTENT_KEYS, type Key } from "./model/types";
import { Stage } from "./renderer/stage";
import { preferredHeight, preferredWidth } from "./renderer/viewport";

declare const STYLESHEET: string;

const LOOK_KEYS: Key[] = [
  "azimuth",
  "elevation",
  "zoom",
  "pan",
  "scale",
  "palette",
  "bloch_arrows",
];

/** Notebooks bind single keys (arrows, digits, "d d"), which must not fire from our controls. */
function keepKeys(root: HTMLElement): void {
  root.dataset.lmSuppressShortcuts = "true";
  root.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
  });
}

export function mount(el: HTMLElement, store: Store): () => void {
  const scope = new Scope(store);
  const { state } = scope;
  // The two classes keep MathJax away from users' dollar signs.
  const root = h("div", { class: "dw-root tex2jax_ignore mathjax_ignore" });
  const canvas = h("canvas", { tabindex: 0, role: "img" });
  const [title, prompt] = [h("div", { class: "dw-title" }), h("div", { class: "dw-prompt" })];
  const theme = () => state._style.themes[root.dataset.theme === "dark" ? "dark" : "light"];
  const status = new Status(scope);
  let sized = 0;
  const stage = new Stage(canvas, state, theme, (outcome) => {
    status.report(outcome);
    if (!stage.viewport) return;
    inspector.place(stage.viewport);
    // The host's background is only known once the view is in the page.
    if (sized !== stage.viewport.width) checkTheme();
    sized = stage.viewport.width;
  });
  const inspector = new Inspector(scope, stage);
  listenForGestures(scope, stage, (x, y) => inspector.tap(x, y));
  keepKeys(root);

  const picture = h("div", { class: "dw-stage" }, canvas, inspector.targets, inspector.tooltip);
  const controls = [timeControls(scope), rotationControls(scope), exercisePanel(scope)];
  const body = h(
    "div",
    { class: "dw-body" },
    status.element,
    inspector.selection,
    ...controls,
    ...toolbar(scope, stage),
  );
  root.append(h("style", {}, STYLESHEET), title, prompt, picture, body);
  el.append(root);
  const checkTheme = followTheme(scope, root, stage.invalidate);

  scope.watch(["title", "_exercise", "_scene"], () => {
    setText(title, state.title);
    setText(prompt, state._exercise?.prompt ?? "");
    canvas.setAttribute(
      "aria-label",
      `Droplets of ${shown(state).scene.wire.caption}. ${GESTURES}`,
    );
  });
  const resize = () => {
    if (stage.held) return;
    const width = preferredWidth(state);
    root.style.width = `${width}px`;
    canvas.style.height = `${preferredHeight(state, canvas.clientWidth || width)}px`;
  };
  scope.watch(["_scene", "height", "selected"], resize);
  const hold = (event: PointerEvent) => {
    const held = event.type === "pointerdown" && (event.target as Element).matches("[type=range]");
    if (held === stage.held) return;
    stage.held = held;
    resize();
    if (!held) stage.invalidate();
  };
  for (const type of ["pointerdown", "pointerup", "pointercancel"] as const)
    body.addEventListener(type, hold);
  scope.watch([...CONTENT_KEYS, ...LOOK_KEYS, "selected", "height", "playing"], stage.invalidate);
  return () => {
    scope.dispose();
    stage.dispose();
    root.remove();
  };
}
