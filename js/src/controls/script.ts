/** The Text tab: the operator or the start, the sequence, and the code for the whole view. */
import { sendEdit, sequenceOf } from "../model/edits";
import { CONTENT_KEYS } from "../model/types";
import { button, h, type Scope, setText } from "./dom";
import { copy, PLAIN_TEXT, refusalOf, sendsText } from "./typing";

function labelled(label: string, box: HTMLElement): HTMLElement {
  box.setAttribute("aria-label", label);
  return h("label", { class: "dw-above" }, h("span", {}, label), box);
}

function operatorBox(scope: Scope): HTMLElement[] {
  const { state } = scope;
  const box = h("textarea", { rows: 2, placeholder: "such as 2 I1x I2z", ...PLAIN_TEXT });
  sendsText(scope, box, { action: "start", read: () => state._editor?.operator ?? "" });
  const refusal = refusalOf(scope, (action) => action === "start");
  return [labelled(sequenceOf(state) ? "Start" : "Operator", box), refusal];
}

function scriptBox(scope: Scope): HTMLElement[] {
  const box = h("textarea", { rows: 5, placeholder: "such as 90x[1], 1/(2J), 90y", ...PLAIN_TEXT });
  sendsText(scope, box, { action: "script", read: () => sequenceOf(scope.state)?.script ?? "" });
  return [labelled("Sequence", box), refusalOf(scope, (action) => action === "script")];
}

function pythonCode(scope: Scope): HTMLElement[] {
  const box = h("textarea", { rows: 6, readonly: true, wrap: "off", "aria-label": "Python code" });
  const note = h("small", { role: "status" });
  let asked = "";
  const ask = button("Copy as Python", () => {
    asked = sendEdit(scope.store, "code");
  });
  scope.watch(CONTENT_KEYS, () => {
    box.hidden = true;
    setText(note, "");
  });
  scope.watch(["_editor"], () => {
    const editor = scope.state._editor;
    if (!editor?.code || editor.made !== asked) return;
    [box.value, box.hidden, asked] = [editor.code, false, ""];
    copy(box, note);
  });
  const refusal = refusalOf(scope, (action) => action === "code");
  return [h("div", { class: "dw-row" }, ask, note), box, refusal];
}

export function textTab(outer: Scope): HTMLElement {
  const { state } = outer;
  const parts = () => [typeof state._editor?.operator === "string", Boolean(sequenceOf(state))];
  return outer.rebuild(h("div", { class: "dw-stack" }), ["_editor"], parts, (scope) => {
    const [hasOperator, hasSequence] = parts();
    return [
      ...(hasOperator ? operatorBox(scope) : []),
      ...(hasSequence ? scriptBox(scope) : []),
      (hasOperator || hasSequence) && h("small", {}, "Enter applies the text."),
      ...(state._exercise ? [] : pythonCode(scope)),
    ];
  });
}
