/** The caption, and everything that the reader must be told. */
import { shown } from "../model/shown";
import type { Outcome } from "../renderer/stage";
import { fill, h, type Scope, setText } from "./dom";

const PATIENCE_MS = 2500;
const NO_WEBGL = "WebGL is not available in this browser, so this is a simpler picture.";
const SMALL_LABELS = "Some labels are too small to draw: zoom in, or point at a droplet.";
const WAITING =
  "Python has not answered yet: the kernel is busy, or was stopped. " +
  "Orbiting, playing and turning all spins still work.";

export class Status {
  readonly caption = h("div", { class: "dw-caption" });
  readonly notices = h("div", {
    class: "dw-notices",
    tabindex: 0,
    role: "group",
    "aria-label": "Notices",
  });
  private readonly drawing = h("div", { class: "dw-notice" });

  constructor(scope: Scope) {
    const { state } = scope;
    const [{ caption }, notices] = [this, h("div")];
    const kernel = h("div", { class: "dw-notice", role: "status" });
    const trouble = h("div", { class: "dw-notice", role: "alert" });
    scope.watch(["_trouble"], () => setText(trouble, state._trouble ?? ""));
    fill(this.notices, trouble, kernel, notices, this.drawing);
    scope.watch(["_scene", "_turned"], () => {
      const { wire } = shown(state).scene;
      setText(caption, wire.caption);
      fill(notices, ...wire.notices.map((text) => h("div", { class: "dw-notice" }, text)));
    });
    let timer: ReturnType<typeof setTimeout> | undefined;
    scope.own(() => clearTimeout(timer));
    scope.watch(["_reply"], () => {
      clearTimeout(timer);
      timer = undefined;
      setText(kernel, state._ticket ? (state._reply?.problem ?? "") : "");
    });
    scope.watch(["_ticket", "_reply"], () => {
      if (scope.store.waiting) timer ??= setTimeout(() => setText(kernel, WAITING), PATIENCE_MS);
    });
  }

  report({ usedWebGL, omittedText }: Outcome): void {
    const notices = [!usedWebGL && NO_WEBGL, omittedText && SMALL_LABELS];
    setText(this.drawing, notices.filter(Boolean).join(" "));
  }
}
