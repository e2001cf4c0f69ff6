/** The chart's title, which with a kernel is the menu of the other curves and takes an observable. */
import { button, h, type Scope } from "../controls/dom";
import { PLAIN_TEXT, refusalOf, sendsText } from "../controls/typing";
import { sendEdit } from "../model/edits";

const [ADD, REMOVE] = ["+", "-"];

function observableBox(scope: Scope): { row: HTMLElement; open(): void } {
  const attributes = { type: "text", "aria-label": "Observable", maxlength: 10_000 };
  const box = h("input", {
    ...attributes,
    ...PLAIN_TEXT,
    placeholder: "Z1 Z2, or a ket such as |01>",
  });
  const close = () => {
    row.hidden = true;
    row.parentElement?.querySelector("select")?.focus({ preventScroll: true });
  };
  const cancel = button("Cancel", close);
  // Leaving the box would send its text.
  cancel.addEventListener("pointerdown", () => {
    box.value = "";
  });
  const row = h("div", { class: "dw-observable", hidden: true }, box, cancel);
  row.append(refusalOf(scope, (action) => action === "observe"));
  sendsText(scope, box, { action: "observe", read: () => "" });
  box.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    box.value = "";
    close();
  });
  let known = scope.state._controls.observables.length;
  scope.watch(["_controls"], () => {
    const count = scope.state._controls.observables.length;
    if (count > known && !row.hidden) close();
    known = count;
  });
  return {
    row,
    open() {
      row.hidden = false;
      box.focus({ preventScroll: true });
    },
  };
}

export function chartMenu(scope: Scope): { heading: HTMLElement; row: HTMLElement | null } {
  const { state } = scope;
  if (state._offline) {
    const title = () => state._scene.chart?.title;
    const heading = scope.rebuild(h("div", { class: "dw-heading" }), ["_scene"], title, () => [
      title(),
    ]);
    return { heading, row: null };
  }
  const observable = observableBox(scope);
  const menu = h("select", { "aria-label": "Curves" });
  const entries = () => {
    const { curves, observables, takesObservables } = state._controls;
    return [
      ...curves,
      ...(takesObservables ? [[ADD, "Add an observable…"]] : []),
      ...observables.map((name) => [REMOVE + name, `Remove ${name}`]),
    ];
  };
  scope.rebuild(menu, ["_controls"], entries, () =>
    entries().map(([value, name]) => h("option", { value }, name)),
  );
  const follow = () => {
    menu.value = state.curves;
  };
  scope.watch(["curves", "_controls"], follow);
  menu.addEventListener("change", () => {
    const { value } = menu;
    if (value === ADD) observable.open();
    else if (value.startsWith(REMOVE)) sendEdit(scope.store, "forget", { name: value.slice(1) });
    else scope.set({ curves: value });
    follow();
  });
  return { heading: h("div", { class: "dw-heading" }, menu), row: observable.row };
}
