/** The one panel of controls: what is shown, and below it the tabs. */

import { sequenceOf } from "../model/edits";
import type { State } from "../model/types";
import { button, fill, h, NEEDS_KERNEL, needsKernel, type Scope } from "./dom";
import { type Choice, checkbox, select } from "./inputs";
import { hasMatrix } from "./matrix";
import { optionsTab } from "./options";
import { turns } from "./rotation";
import { textTab } from "./script";
import { stepsTab } from "./steps";
import { systemTab } from "./system";
import { termsTab } from "./terms";

const TABS = ["Steps", "Text", "Rotation", "Terms", "Matrix", "System", "Options"] as const;
type Tab = (typeof TABS)[number];

let made = 0;

function whatIsShown(outer: Scope): HTMLElement {
  const { state } = outer;
  const identity = () => {
    const { bases, quantities, whyNotConnected, whyNoBeads, spins } = state._controls;
    return [bases, quantities, whyNotConnected, whyNoBeads, Math.min(spins.length, 2)];
  };
  return outer.rebuild(
    h("div", { class: "dw-fields dw-shown" }),
    ["_controls"],
    identity,
    (scope) => {
      const { bases, quantities, whyNotConnected, whyNoBeads, spins } = state._controls;
      const glyphs: Choice[] = [
        ["droplets", "droplets"],
        ["beads", "beads", whyNoBeads],
      ];
      const connected = checkbox(scope, "Connected correlations", "connected");
      const controls = [
        quantities && select(scope, "Show", "showing", quantities),
        spins.length > 0 && select(scope, "Basis", "basis", bases),
        spins.length > 0 && select(scope, "Draw as", "glyph", glyphs),
        spins.length > 1 && !whyNotConnected && connected,
      ];
      return controls.map((control) => control && needsKernel(scope, control));
    },
  );
}

function tabsOf(state: State): Tab[] {
  const hasSteps = Boolean(sequenceOf(state));
  const hasText = hasSteps || !(state._offline || state._exercise || !state._editor);
  const hasSystem = state.offsets !== null || state._controls.subsystems.length > 1;
  const has: Partial<Record<Tab, boolean>> = {
    Steps: hasSteps,
    Text: hasText,
    // Beside a chart the sliders stay under the picture, which leaves only the choice of spins.
    Rotation: turns(state) && (!state._scene.chart || state._controls.spins.length > 1),
    Terms: state._controls.spins.length > 0,
    Matrix: state._scene.panels.some(hasMatrix),
    System: hasSystem,
  };
  return TABS.filter((tab) => has[tab] ?? true);
}

function firstTab(state: State): Tab {
  const { hasGradients, members } = state._controls;
  if (state.show_terms) return "Terms";
  if (sequenceOf(state) && !members.length) return "Steps";
  return hasGradients || members.length ? "System" : "Rotation";
}

/** Calls back with whether the Steps tab is the open one. */
export function controlPanel(
  scope: Scope,
  rotation: HTMLElement,
  matrix: { element: HTMLElement; redraw(): void },
  onTab: (isSteps: boolean) => void,
): HTMLElement {
  const { state } = scope;
  const id = `dw-${Date.now()}-${made++}`;
  const editor = [stepsTab(scope), textTab(scope)];
  // In an exercise, the question decides what is shown, so those choices step back.
  const shown = whatIsShown(scope);
  const options = h("div", { class: "dw-stack" }, state._exercise && shown, optionsTab(scope));
  const pages = [...editor, rotation, termsTab(scope), matrix.element, systemTab(scope), options];
  const body = h("div", { class: "dw-tab", role: "tabpanel", id, tabindex: 0 }, ...pages);
  let current = firstTab(state);
  const show = (name: Tab) => {
    const offered = tabsOf(state);
    const wishes: Tab[] = [name, "Rotation", "System"];
    current = wishes.find((tab) => offered.includes(tab)) ?? "Options";
    TABS.forEach((tab, index) => {
      pages[index].hidden = tab !== current;
      tabs[index].hidden = !offered.includes(tab);
      tabs[index].setAttribute("aria-selected", String(tab === current));
      tabs[index].tabIndex = tab === current ? 0 : -1;
    });
    body.setAttribute("aria-label", `${current} tab`);
    matrix.redraw();
    onTab(current === "Steps");
  };
  const choose = (name: Tab) => {
    show(name);
    scope.set({ show_terms: name === "Terms" });
  };
  const tabs = TABS.map((name) => {
    return button(name, () => choose(name), { role: "tab", "aria-controls": id });
  });
  const list = fill(h("div", { class: "dw-tabs", role: "tablist" }), ...tabs);
  list.addEventListener("keydown", (event) => {
    const offered = tabsOf(state);
    const step = { ArrowLeft: offered.length - 1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = offered[(offered.indexOf(current) + step) % offered.length];
    choose(next);
    tabs[TABS.indexOf(next)].focus();
  });
  scope.watch(["show_terms"], () =>
    show(state.show_terms ? "Terms" : current === "Terms" ? "Rotation" : current),
  );
  scope.watch(["_editor", "_controls", "_scene", "offsets"], () => show(current));
  const offline = state._offline && h("small", {}, NEEDS_KERNEL);
  return h("div", { class: "dw-panel" }, !state._exercise && shown, list, body, offline);
}
