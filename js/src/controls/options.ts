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

const hasTrails = (state: State) =>
  shown(state).scene.marks.some((mark) => mark.kind === "LineMark" && mark.through === "past");

function playControls(scope: Scope): HTMLElement[] {
  const speeds = [0.1, 0.25, 0.5, 1, 2, 4].map((speed): Choice => [`${speed}`, `${speed}×`]);
  const curves = select(scope, "Chart", "curves", scope.state._controls.curves);
  return [
    select(scope, "Speed", "speed", speeds),
    checkbox(scope, "Loop", "loop"),
    needsKernel(scope, checkbox(scope, "Trails", "trails", { read: hasTrails })),
    needsKernel(scope, curves),
  ];
}

function contentControls(scope: Scope): (HTMLElement | false)[] {
  const { state } = scope;
  const { spins, linearity, arrangements, notations } = state._controls;
  const linearities = Array.from({ length: linearity + 1 }, (_, count) => ({
    label: `${count}`,
    name: `Show droplets on ${count} spins`,
    numbers: [count],
  }));
  const hidesEmpty = (now: State) => now.hide_empty ?? shown(now).scene.wire.hidesEmpty;
  const bySubsystem = state.basis !== "multipole";
  return [
    spins.length > 0 && select(scope, "Formula", "notation", notations),
    select(scope, "Layout", "arrangement", arrangements),
    select(scope, "Split", "split", [
      ["none", "no"],
      ["rank", "by rank"],
      ["order", "by coherence order"],
    ]),
    checkbox(scope, "Hide empty", "hide_empty", { read: hidesEmpty }),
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

export function optionsTab(outer: Scope): HTMLElement {
  const { state } = outer;
  const identity = () => {
    const { names, linearity, curves, arrangements, notations } = state._controls;
    const { timeline, panels } = state._scene;
    return [
      names,
      linearity,
      curves,
      arrangements,
      notations,
      state.basis,
      !timeline,
      panels.length,
    ];
  };
  return outer.rebuild(
    h("div", { class: "dw-fields" }),
    ["_controls", "_scene", "basis"],
    identity,
    (scope) => [
      ...(state._scene.timeline ? playControls(scope) : []),
      ...lookControls(scope),
      ...contentControls(scope).map((control) => control && needsKernel(scope, control)),
    ],
  );
}
