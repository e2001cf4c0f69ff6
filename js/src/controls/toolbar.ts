/** The few buttons beside the caption. */
import { shown } from "../model/shown";
import type { Stage } from "../renderer/stage";
import { button, fill, h, type Scope } from "./dom";
import { isReset, resetView, VIEW_KEYS } from "./gestures";
import { icon } from "./icons";
import { timeText } from "./time";

const PNG_WIDTH = 2700;

function savePicture(scope: Scope, stage: Stage): void {
  const caption = [shown(scope.state).scene.wire.caption, timeText(scope.state)].filter(Boolean);
  const zoom = PNG_WIDTH / (stage.viewport?.width ?? 600);
  stage.snapshot(zoom, [caption.join("; ")]).toBlob((blob) => {
    if (!blob) return;
    const href = URL.createObjectURL(blob);
    h("a", { href, download: "drops.png" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  });
}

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
  const save = button(icon("save"), () => savePicture(scope, stage), named("Save PNG"));
  const extras = h("div", { class: "dw-toolbar dw-extras" }, save, fullScreen(root));
  return [reset, extras, opener];
}
