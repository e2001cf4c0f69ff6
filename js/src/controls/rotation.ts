import { ROTATION_KEYS } from "../model/types";
import { h, needsKernel, type Scope } from "./dom";
import { slider, spinToggles, toggles } from "./inputs";

const FEW_SPINS = 10;

export function rotationControls(outer: Scope): HTMLElement {
  const { state } = outer;
  const turns = () => state._scene.panels.some((panel) => panel.turns);
  const identity = () => [state._controls, turns()];
  return outer.rebuild(
    h("div", { class: "dw-rotation" }),
    ["_controls", "_scene"],
    identity,
    (scope) => {
      if (!turns()) return [];
      const sliders = ROTATION_KEYS.map((key) => {
        const axis = key.slice(-1);
        const control = slider(scope, {
          label: axis === "x" ? "Rotate x" : axis,
          name: `Rotation about ${axis}`,
          key,
          min: -180,
          max: 180,
          step: 1,
          read: () => state[key],
          write: (value) => scope.set({ [key]: value }),
          show: "°",
        });
        return state._scene.rigid ? control : needsKernel(scope, control);
      });
      const entries = spinToggles(state, "Turn");
      const which = needsKernel(scope, toggles(scope, "Spins that turn", "rotate_spins", entries));
      const folded = () => h("details", {}, h("summary", {}, "Choose the spins that turn"), which);
      return [
        h("div", { class: "dw-sliders" }, ...sliders),
        entries.length > FEW_SPINS ? folded() : entries.length > 1 && which,
      ];
    },
  );
}
