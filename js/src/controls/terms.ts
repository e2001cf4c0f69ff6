/** The product-operator terms of what is on screen. */
import { complex } from "../maths/numbers";
import { sectorSize, type Term, termsOf } from "../maths/terms";
import { doubles } from "../model/rows";
import { Frames } from "../model/scene";
import { anglesOf, type Shown, shown } from "../model/shown";
import { CONTENT_KEYS } from "../model/types";
import type { WirePanel } from "../model/wire";
import { fill, h, type Scope } from "./dom";

const MOST_TERMS = 64;
const decoded = new WeakMap<WirePanel, Frames>();

function currentTerms(panel: WirePanel, view: Shown): Term[] {
  const sectors = panel.sectors ?? [];
  const width = sectors.reduce((sum, sector) => sum + sectorSize(sector), 0);
  const frames = decoded.get(panel) ?? new Frames(panel.terms, width);
  decoded.set(panel, frames);
  const gain = panel.gains ? doubles(panel.gains)[view.row] : 1;
  let next = 0;
  return sectors.flatMap((sector) => {
    const prefactors = frames.at(view.row, next, sectorSize(sector));
    next += sectorSize(sector);
    return termsOf({ ...sector, unit: sector.unit * gain }, prefactors, anglesOf(panel, view));
  });
}

function termList(panel: WirePanel, view: Shown): HTMLElement {
  const terms = currentTerms(panel, view);
  const largest = new Set(terms.toSorted((a, b) => b.size - a.size).slice(0, MOST_TERMS));
  const lines = terms
    .filter((term) => largest.has(term))
    .map(({ re, im, name }) => `${complex(re, im)} ${name}`)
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
    const panels = view.scene.wire.panels.filter((panel) => !panel.secret);
    const reason = view.scene.timeline?.whyUndefined(view.row);
    const missing =
      panels.some((p) => !p.sectors) &&
      (state._offline ? "These terms need a Python kernel." : "Asking Python…");
    fill(
      host,
      ...(reason || missing ? [reason || missing] : panels.map((panel) => termList(panel, view))),
    );
  });
  return host;
}
