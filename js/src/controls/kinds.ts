/** Beside the caption: the other things that a subsystem could be. */
import { button, h, type Scope } from "./dom";

export function kindButtons(outer: Scope): HTMLElement {
  const { state } = outer;
  const choices = () => (state._offline || state._exercise ? [] : state._controls.otherKinds);
  return outer.rebuild(h("div", { class: "dw-hint dw-kinds" }), ["_controls"], choices, (scope) =>
    choices().flatMap(({ label, options }) => [
      h("span", {}, label),
      ...options.map(([name, subsystems]) =>
        button(name, () => scope.set({ subsystems }), { "aria-label": `${label} ${name}` }),
      ),
    ]),
  );
}
