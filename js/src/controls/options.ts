/** The controls that are one click away. */
import { short } from "../maths/numbers";
import { shown } from "../model/shown";
import type { State } from "../model/types";
import { h, needsKernel, type Scope } from "./dom";
import { type Choice, checkbox, select, slider, spinToggles, toggles } from "./inputs";

const plain = (...values: string[]): Choice[] => values.map((value) => [value, value]);

function lookControls(scope: Scope): HTMLElement[] {
  const palettes: Choice[] = [
    ["paper", "paper"],
    ["spindrops", "SpinDrops"],
    ["colorblind", "colour-blind"],
  ];
  return [
    slider(scope, {
      label: "Scale",
      key: "scale",
      min: -1,
      max: 2,
      step: 0.02,
      read: () => Math.log10(scope.state.scale),
      write: (value) => scope.set({ scale: 10 ** value }),
      show: (value) => `${short(10 ** value, 2)}×`,
    }),
    select(scope, "Palette", "palette", palettes),
    select(scope, "Theme", "theme", plain("auto", "light", "dark")),
    checkbox(scope, "Bloch arrows", "bloch_arrows"),
  ];
}

function contentControls(scope: Scope): (HTMLElement | false)[] {
  const { state } = scope;
  const { spins, linearity, curves } = state._controls;
  const triangle: Choice = [
    "triangle",
    "triangle",
    spins.length === 3 ? "" : "A triangle needs three spins.",
  ];
  const linearities = Array.from({ length: linearity + 1 }, (_, count) => ({
    label: `${count}`,
    name: `Show droplets on ${count} spins`,
    numbers: [count],
  }));
  const hidesEmpty = (now: State) => now.hide_empty ?? shown(now).scene.wire.hidesEmpty;
  const bySubsystem = state.basis !== "multipole";
  return [
    select(scope, "Layout", "arrangement", [
      ...plain("auto"),
      triangle,
      ...plain("chain", "ring", "grid"),
    ]),
    select(scope, "Split", "split", [
      ["none", "no"],
      ["rank", "by rank"],
      ["order", "by coherence order"],
    ]),
    Boolean(state._scene.timeline) && select(scope, "Plot", "curves", plain(...curves)),
    checkbox(scope, "Hide empty", "hide_empty", hidesEmpty),
    state._scene.panels.length > 1 && checkbox(scope, "Common scale", "common_scale"),
    slider(scope, {
      label: "Hide below",
      key: "min_size",
      min: 0,
      max: 1,
      step: 0.01,
      read: () => state.min_size,
      write: (value) => scope.set({ min_size: value }),
      show: (value) => `${Math.round(100 * value)}%`,
    }),
    bySubsystem && toggles(scope, "Linearity", "only_linearity", linearities),
    bySubsystem &&
      spins.length > 1 &&
      toggles(scope, "Spins shown", "only_spins", spinToggles(state, "Show")),
  ];
}

export function optionsPanel(outer: Scope): HTMLElement {
  const { state } = outer;
  const host = h("div", {
    class: "dw-panel",
    role: "group",
    "aria-label": "Options",
    hidden: true,
  });
  const identity = () => [
    state._controls,
    state.basis,
    !state._scene.timeline,
    state._scene.panels.length,
  ];
  return outer.rebuild(host, ["_controls", "_scene", "basis"], identity, (scope) => [
    h("div", { class: "dw-row" }, ...lookControls(scope)),
    h("div", { class: "dw-row" }, ...contentControls(scope).map((c) => c && needsKernel(scope, c))),
  ]);
}
