/** One view: the picture and its controls, inside the element that the host gives. */
import { ChartView } from "./chart/chart";
import { listenForHistory } from "./controls/arrange";
import { fill, h, Scope, setText } from "./controls/dom";
import { exercisePanel } from "./controls/exercise";
import { formulaLines } from "./controls/formula";
import { followFrame } from "./controls/frame";
import { GESTURES, listenForGestures } from "./controls/gestures";
import { Inspector } from "./controls/inspector";
import { kindButtons } from "./controls/kinds";
import { matrixTab } from "./controls/matrix";
import { Navigation } from "./controls/navigation";
import { controlPanel } from "./controls/panel";
import { parameterSliders } from "./controls/parameters";
import { Pointing } from "./controls/pointing";
import { rotationSliders, turningSpins } from "./controls/rotation";
import { Status } from "./controls/status";
import { followTheme } from "./controls/theme";
import { timeControls } from "./controls/time";
import { toolbar } from "./controls/toolbar";
import { shown } from "./model/shown";
import type { Store } from "./model/store";
import { CONTENT_KEYS, type Key, SCENE_KEYS } from "./model/types";
import { Stage } from "./renderer/stage";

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
  const root = h("div", { class: "dw-root tex2jax_ignore mathjax_ignore", "data-panel": "folded" });
  // A new scene replaces buttons, which must not throw the keyboard out of the view.
  let hadFocus = false;
  scope.watch(SCENE_KEYS, () => {
    hadFocus = root.matches(":focus-within");
  });
  const canvas = h("canvas", { tabindex: 0, role: "img" });
  const picture = h("div", { class: "dw-stage" }, canvas);
  const [title, prompt] = [h("div", { class: "dw-title" }), h("div", { class: "dw-prompt" })];
  const theme = () => state._style.themes[root.dataset.theme === "dark" ? "dark" : "light"];
  const status = new Status(scope);
  const parameters = parameterSliders(scope, root);
  const stage = new Stage(canvas, picture, state, theme, (outcome) => {
    status.report(outcome);
    if (stage.viewport) inspector.place(stage.viewport);
  });
  const navigation = new Navigation(scope, stage.invalidate);
  const pointing = new Pointing(scope, stage.invalidate);
  const inspector = new Inspector(scope, stage, navigation, pointing);
  const matrix = matrixTab(scope, stage, pointing);
  listenForGestures(scope, stage, (x, y) => inspector.tap(x, y));
  keepKeys(root);
  listenForHistory(scope, root);
  picture.append(inspector.buttons, inspector.tooltip);

  const [sliders, rotation] = [
    rotationSliders(scope),
    h("div", { class: "dw-stack" }, turningSpins(scope)),
  ];
  const [bar, below] = [
    h(
      "div",
      { class: "dw-bar" },
      h("div", { class: "dw-said" }, status.caption, navigation.hint, kindButtons(scope)),
    ),
    h("div", { class: "dw-below" }),
  ];
  const chart = new ChartView(scope, root);
  const [slot, side] = [h("div", { class: "dw-slot" }), h("div", { class: "dw-side" })];
  const [time, foot] = [timeControls(scope, slot), h("div", { class: "dw-foot" })];
  const steps = { isOpen: false, isChosen: false };
  const markEditing = (change: Partial<typeof steps>) => {
    const { isOpen, isChosen } = Object.assign(steps, change);
    root.toggleAttribute("data-editing", isOpen && isChosen);
  };
  const panel = controlPanel(scope, rotation, matrix, (isChosen) => markEditing({ isChosen }));
  const formula = formulaLines(scope, pointing);
  const parts = [
    title,
    prompt,
    navigation.trail,
    picture,
    formula,
    parameters,
    bar,
    status.notices,
    below,
  ];
  const main = h("div", { class: "dw-main" }, ...parts, exercisePanel(scope));
  root.append(h("style", {}, STYLESHEET), main, side);
  el.append(root);
  const tools = h("div", { class: "dw-toolbar" });
  const opener = followFrame(scope, root, stage, ({ hasChart, isOpen, isAgainstTime }) => {
    const focused = root.querySelector<HTMLElement>(":focus");
    // The panel takes the chart's place, but a spectrum stays in sight of the sliders that move it.
    fill(slot, hasChart && panel);
    if (hasChart && isOpen && !isAgainstTime) below.before(chart.element);
    else if (hasChart && !isOpen) slot.append(chart.element);
    else chart.element.remove();
    if (hasChart) fill(side, time, fill(foot, tools));
    else {
      fill(side, panel);
      below.before(time);
      bar.append(tools);
    }
    // The rotation sliders and a selection's numbers stay in sight while the panel is folded.
    (isOpen ? panel : below).append(inspector.selection);
    (isOpen && !hasChart ? rotation : below).prepend(sliders);
    markEditing({ isOpen });
    focused?.focus({ preventScroll: true });
  });
  fill(tools, ...toolbar(scope, stage, root, opener));
  followTheme(scope, root, () => {
    stage.invalidate();
    chart.redraw();
    matrix.redraw();
  });

  scope.watch(["title", "_exercise", "_scene"], () => {
    setText(title, state.title);
    setText(prompt, state._exercise?.prompt ?? "");
    canvas.setAttribute(
      "aria-label",
      `Droplets of ${shown(state).scene.wire.caption}. ${GESTURES}`,
    );
  });
  scope.watch([...CONTENT_KEYS, ...LOOK_KEYS, "selected", "height", "playing"], stage.invalidate);
  scope.watch(SCENE_KEYS, () => {
    if (hadFocus && !root.matches(":focus-within")) canvas.focus({ preventScroll: true });
  });
  return () => {
    scope.dispose();
    stage.dispose();
    root.remove();
  };
}
