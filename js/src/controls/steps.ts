/** The Steps tab: the palette, the chosen step, and what can be done with it. */
import { sendEdit, sequenceOf } from "../model/edits";
import { shown } from "../model/shown";
import type { Edit, Sequence } from "../model/wire";
import { choose } from "./arrange";
import { button, fill, h, type Scope } from "./dom";
import { type IconName, icon } from "./icons";
import { buttonRow, stepCard } from "./step";
import { refusalOf } from "./typing";

const isChosen = ({ chosen }: Sequence) => chosen !== null;
const ACTIONS: [Edit["action"], IconName, string, (sequence: Sequence) => boolean][] = [
  ["earlier", "left", "Move earlier", ({ chosen }) => Boolean(chosen)],
  ["later", "right", "Move later", ({ chosen, count }) => (chosen ?? count) < count - 1],
  ["copy", "copy", "Copy step", isChosen],
  ["delete", "cross", "Delete step", isChosen],
  ["undo", "undo", "Undo", ({ canUndo }) => canUndo],
  ["redo", "redo", "Redo", ({ canRedo }) => canRedo],
];

function palette(outer: Scope): HTMLElement {
  const offers = () => sequenceOf(outer.state)?.offers ?? [];
  const host = h("div", {
    class: "dw-stack dw-palette",
    role: "group",
    "aria-label": "Add a step",
  });
  return outer.rebuild(host, ["_editor"], offers, (scope) =>
    [...new Set(offers().map(({ row }) => row))].map((row) => {
      const buttons = offers()
        .filter((offer) => offer.row === row)
        .map(({ label, text }) => {
          const name = `Add ${row.endsWith("°") ? `${row} ` : ""}${label}`;
          const add = () => sendEdit(scope.store, "add", { value: text });
          return button(label, add, { "aria-label": name, title: name });
        });
      return buttonRow(row, buttons);
    }),
  );
}

function stepList(scope: Scope): HTMLElement {
  const { state } = scope;
  const list = h("select", { "aria-label": "Step" });
  list.addEventListener("change", () => choose(scope, Number(list.value)));
  let listed = "";
  scope.watch(["_editor", "_scene"], () => {
    const { count = 0, chosen = null } = sequenceOf(state) ?? {};
    const segments = shown(state).scene.timeline?.wire.segments.slice(0, count) ?? [];
    const names = segments.map(({ label, detail }, k) => `${k + 1}. ${label} ${detail}`);
    names.push(count ? "Pick a step, here or in the diagram" : "No steps yet: add one");
    if (listed !== names.join()) fill(list, ...names.map((name, k) => new Option(name, `${k}`)));
    listed = names.join();
    list.selectedIndex = chosen ?? names.length - 1;
  });
  return list;
}

function actions(scope: Scope): HTMLElement {
  const buttons = ACTIONS.map(([action, picture, name, isPossible]) => {
    const attributes = { class: "dw-icon", "aria-label": name, title: name };
    const element = button(icon(picture), () => sendEdit(scope.store, action), attributes);
    // Not `disabled`, which would throw the keyboard out.
    scope.watch(["_editor"], () => {
      const sequence = sequenceOf(scope.state);
      element.setAttribute("aria-disabled", String(!sequence || !isPossible(sequence)));
    });
    return element;
  });
  return h("div", { class: "dw-actions" }, ...buttons);
}

export function stepsTab(scope: Scope): HTMLElement {
  const refusal = refusalOf(
    scope,
    (action) => !["script", "start", "code", "observe"].includes(action),
  );
  const parts = [palette(scope), stepList(scope), actions(scope), refusal];
  return h("div", { class: "dw-stack dw-steps" }, ...parts, stepCard(scope));
}
