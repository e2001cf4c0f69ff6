/** The product-operator terms of what is on screen. */
import { complex } from "../maths/numbers";
import { productTerms, ranked } from "../model/formula";
import { prefactorsOf } from "../model/operator";
import { type Shown, shown } from "../model/shown";
import { CONTENT_KEYS } from "../model/types";
import type { WirePanel } from "../model/wire";
import { fill, h, type Scope } from "./dom";

const MOST_TERMS = 64;

function termList(panel: WirePanel, view: Shown, isPauli: boolean): HTMLElement {
  const terms = productTerms(panel, prefactorsOf(panel, view), isPauli);
  const largest = new Set(ranked(terms).slice(0, MOST_TERMS));
  const lines = terms
    .filter((term) => largest.has(term))
    .map(({ re, im, factors }) => [complex(re, im), ...factors().map((one) => one.join(""))])
    .map((words) => words.join(" "))
    .map((text) => (text.startsWith("−") ? `− ${text.slice(1)}` : `+ ${text}`));
  const rest = terms.length - lines.length;
  if (!panel.allTerms) lines.push("and more terms");
  else if (rest) lines.push(`and ${rest} more terms, none larger`);
  const title = panel.title && h("b", {}, panel.title);
  const spans = (lines.length ? lines : ["0"]).map((line) => h("span", {}, `${line} `));
  return h("div", {}, title, h("div", { class: "dw-list" }, ...spans));
}

export function termsTab(scope: Scope): HTMLElement {
  const { state } = scope;
  const host = h("div", {
    class: "dw-terms",
    role: "group",
    "aria-label": "Product operators",
  });
  scope.watch([...CONTENT_KEYS, "show_terms"], () => {
    if (!state.show_terms) return;
    const view = shown(state);
    const panels = view.scene.wire.panels.filter((panel) => panel.formula);
    const reason = view.scene.timeline?.whyUndefined(view.row);
    const missing =
      panels.some((p) => !p.sectors) &&
      (state._offline ? "These terms need a Python kernel." : "Asking Python…");
    fill(
      host,
      ...(reason || missing
        ? [reason || missing]
        : panels.map((panel) => termList(panel, view, state.notation === "pauli"))),
    );
  });
  return host;
}
