/** The one panel of controls: what is shown, and below it the tabs. */
import type { State } from "../model/types";
import { button, fill, h, NEEDS_KERNEL, needsKernel, type Scope } from "./dom";
import { type Choice, checkbox, select } from "./inputs";
import { optionsTab } from "./options";
import { systemTab } from "./system";
import { termsTab } from "./terms";

const TABS = ["Rotation", "Terms", "Spin system", "Options"] as const;
type Tab = (typeof TABS)[number];

let made = 0;

function whatIsShown(outer: Scope): HTMLElement {
  const { state } = outer;
  const identity = () => {
    const { bases, quantities, whyNotConnected, whyNoBeads, spins } = state._controls;
    return [bases, quantities, whyNotConnected, whyNoBeads, spins.length > 1];
  };
  return outer.rebuild(h("div", { class: "dw-fields" }), ["_controls"], identity, (scope) => {
    const { bases, quantities, whyNotConnected, whyNoBeads, spins } = state._controls;
    const glyphs: Choice[] = [
      ["droplets", "droplets"],
      ["beads", "beads", whyNoBeads],
    ];
    const connected = checkbox(scope, "Connected correlations", "connected", {
      whyNot: whyNotConnected,
    });
    const controls = [
      quantities && select(scope, "Show", "showing", quantities),
      select(scope, "Basis", "basis", bases),
      select(scope, "Draw as", "glyph", glyphs),
      spins.length > 1 && connected,
    ];
    return controls.map((control) => control && needsKernel(scope, control));
  });
}

function firstTab({ show_terms, _controls }: State): Tab {
  if (show_terms) return "Terms";
  const { suggestsTracing, hasGradients, members } = _controls;
  return suggestsTracing || hasGradients || members.length ? "Spin system" : "Rotation";
}

export function controlPanel(scope: Scope, rotation: HTMLElement): HTMLElement {
  const { state } = scope;
  const id = `dw-${Date.now()}-${made++}`;
  const pages = [rotation, termsTab(scope), systemTab(scope), optionsTab(scope)];
  const body = h("div", { class: "dw-tab", role: "tabpanel", id, tabindex: 0 }, ...pages);
  let current = firstTab(state);
  const show = (name: Tab) => {
    current = name;
    TABS.forEach((tab, index) => {
      pages[index].hidden = tab !== name;
      tabs[index].setAttribute("aria-selected", String(tab === name));
      tabs[index].tabIndex = tab === name ? 0 : -1;
    });
    body.setAttribute("aria-label", `${name} tab`);
  };
  const choose = (name: Tab) => {
    show(name);
    scope.set({ show_terms: name === "Terms" });
  };
  const tabs = TABS.map((name) =>
    button(name, () => choose(name), { role: "tab", "aria-controls": id }),
  );
  const list = fill(h("div", { class: "dw-tabs", role: "tablist" }), ...tabs);
  list.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (TABS.indexOf(current) + step) % TABS.length;
    choose(TABS[next]);
    tabs[next].focus();
  });
  scope.watch(["show_terms"], () =>
    show(state.show_terms ? "Terms" : current === "Terms" ? "Rotation" : current),
  );
  const offline = state._offline && h("small", {}, NEEDS_KERNEL);
  return h("div", { class: "dw-panel" }, whatIsShown(scope), list, body, offline);
}
