import { shown } from "../model/shown";
import type { Stage } from "../renderer/stage";
import { button, h, needsKernel, type Scope } from "./dom";
import { resetView } from "./gestures";
import { select } from "./inputs";
import { optionsPanel } from "./options";
import { systemPanel } from "./system";
import { termsPanel } from "./terms";
import { timeText } from "./time";

const PNG_WIDTH = 2700;

function savePicture(scope: Scope, stage: Stage): void {
  const caption = [shown(scope.state).scene.wire.caption, timeText(scope.state)].filter(Boolean);
  const zoom = PNG_WIDTH / (stage.viewport?.width ?? 600);
  stage.snapshot(zoom, [caption.join("; ")]).toBlob((blob) => {
    if (!blob) return;
    const href = URL.createObjectURL(blob);
    h("a", { href, download: "drops.png" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  });
}

function opener(label: string, panel: HTMLElement): HTMLElement {
  const flip = () => {
    panel.hidden = !panel.hidden;
    element.setAttribute("aria-expanded", String(!panel.hidden));
  };
  const element = button(label, flip, { "aria-expanded": String(!panel.hidden) });
  return element;
}

/** The row of buttons, and the panels that they open. */
export function toolbar(outer: Scope, stage: Stage): HTMLElement[] {
  const { state } = outer;
  const [options, system] = [optionsPanel(outer), systemPanel(outer)];
  const row = h("div", { class: "dw-row dw-toolbar" });
  outer.rebuild(
    row,
    ["_controls"],
    () => state._controls,
    (scope) => {
      const { bases, quantities: rows } = state._controls;
      const terms = button("Terms", () => scope.set({ show_terms: !state.show_terms }));
      scope.watch(["show_terms"], () =>
        terms.setAttribute("aria-expanded", String(state.show_terms)),
      );
      system.hidden ||= !rows;
      return [
        needsKernel(scope, select(scope, "Basis", "basis", bases)),
        rows && needsKernel(scope, select(scope, "Show", "showing", rows)),
        h(
          "div",
          { class: "dw-row" },
          terms,
          rows && opener("Spin system", system),
          opener("Options", options),
          button("Reset view", () => resetView(scope)),
          button("Save PNG", () => savePicture(scope, stage)),
        ),
      ];
    },
  );
  return [row, termsPanel(outer), system, options];
}
