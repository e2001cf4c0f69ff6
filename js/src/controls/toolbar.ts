/** The few buttons beside the caption. */
import type { Stage } from "../renderer/stage";
import { button, fill, h, type Scope } from "./dom";
import { isReset, resetView, VIEW_KEYS } from "./gestures";
import { icon } from "./icons";
import { savePicture, storyboardMenu } from "./saving";

const named = (name: string) => ({ class: "dw-icon", "aria-label": name, title: name });

/** Where a frame may not take the screen, the view fills that frame instead. */
function fullScreen(root: HTMLElement): HTMLElement {
  const mark = (isFull: boolean) => {
    root.toggleAttribute("data-full", isFull);
    fill(element, icon(isFull ? "shrink" : "expand"));
    element.setAttribute("aria-pressed", String(isFull));
  };
  const flip = () => {
    const isFull = root.hasAttribute("data-full");
    mark(!isFull);
    if (!isFull) root.requestFullscreen?.().catch(() => {});
    else if (root.matches(":fullscreen")) document.exitFullscreen();
  };
  const element = button("", flip, named("Full screen"));
  root.addEventListener("fullscreenchange", () => mark(root.matches(":fullscreen")));
  root.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && root.hasAttribute("data-full")) flip();
  });
  mark(false);
  return element;
}

export function toolbar(
  scope: Scope,
  stage: Stage,
  root: HTMLElement,
  opener: HTMLElement,
): HTMLElement[] {
  const goBack = () => {
    stage.canvas.focus({ preventScroll: true });
    resetView(scope);
  };
  const reset = button(icon("reset"), goBack, named("Reset view"));
  scope.watch(VIEW_KEYS, () => {
    reset.hidden = isReset(scope);
  });
  const save = button(icon("save"), () => savePicture(scope.state, stage, root), named("Save PNG"));
  const extras = h(
    "div",
    { class: "dw-toolbar dw-extras" },
    save,
    storyboardMenu(scope),
    fullScreen(root),
  );
  return [reset, extras, opener];
}
