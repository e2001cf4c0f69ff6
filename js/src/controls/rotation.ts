import { ROTATION_KEYS, type State } from "../model/types";
import { h, needsKernel, type Scope } from "./dom";
import { slider, spinToggles, toggles } from "./inputs";

export const turns = (state: State) => state._scene.panels.some((panel) => panel.turns);

export function rotationSliders(outer: Scope): HTMLElement {
  const { state } = outer;
  const host = h("div", { class: "dw-rotation" });
  return outer.rebuild(
    host,
    ["_scene"],
    () => turns(state),
    (scope) =>
      (turns(state) ? ROTATION_KEYS : []).map((key) => {
        const axis = key.slice(-1);
        const control = slider(scope, {
          label: axis === "x" ? "Rotate x" : axis,
          name: `Rotation about ${axis}`,
          key,
          min: -180,
          max: 180,
          step: 1,
          detent: 15,
          read: () => state[key],
          write: (value) => scope.set({ [key]: value }),
          show: "°",
        });
        return state._scene.rigid ? control : needsKernel(scope, control);
      }),
  );
}

export function turningSpins(outer: Scope): HTMLElement {
  const { state } = outer;
  const entries = () => (turns(state) ? spinToggles(state, "Turn") : []);
  return outer.rebuild(h("div"), ["_controls", "_scene"], entries, (scope) => [
    entries().length > 1 &&
      needsKernel(scope, toggles(scope, "Spins that turn", "rotate_spins", entries())),
  ]);
}
