/** The caption, and everything that the reader must be told. */
import { shown } from "../model/shown";
import { fill, h, type Scope, setText } from "./dom";

const PATIENCE_MS = 2500;
const WAITING =
  "Python has not answered yet: the kernel is busy, or was stopped. " +
  "Orbiting, playing and turning all spins still work.";

export class Status {
  readonly element = h("div", { class: "dw-status" });
  private readonly noWebGL = h("div", { class: "dw-notice", hidden: true });

  constructor(scope: Scope) {
    const { state } = scope;
    const [caption, notices] = [h("div", { class: "dw-caption" }), h("div")];
    const kernel = h("div", { class: "dw-notice", role: "status" });
    const offline =
      state._offline &&
      h("div", {}, "Greyed-out controls need a Python kernel; this page has none.");
    fill(this.element, caption, notices, kernel, this.noWebGL, offline);
    this.noWebGL.append("WebGL is not available in this browser, so this is a simpler picture.");
    scope.watch(["_scene", "_turned", "rotate_spins"], () => {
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

  reportWebGL(available: boolean): void {
    this.noWebGL.hidden = available;
  }
}
