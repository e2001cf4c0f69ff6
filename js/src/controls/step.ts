/** The numbers and the spins of the chosen step. */
import { newId, sendEdit, sequenceOf } from "../model/edits";
import type { Card, Field } from "../model/wire";
import { button, h, type Scope, setText } from "./dom";
import { PLAIN_TEXT, sendsText } from "./typing";

const cardOf = (scope: Scope): Card =>
  sequenceOf(scope.state)?.card ?? { fields: [], slots: [], note: "" };

function numberRow(scope: Scope, first: Field): HTMLElement {
  const { name, label } = first;
  const field = () => cardOf(scope).fields.find((one) => one.name === name) ?? first;
  const range = h("input", { type: "range", "aria-label": label });
  const box = h("input", { type: "text", "aria-label": `${label}, exact`, ...PLAIN_TEXT });
  const unit = h("span", { class: "dw-unit" });
  /** The slider's scale holds still while it is dragged. */
  let [gesture, scale] = ["", ""];
  const withUnit = (text: string, shown: string) =>
    name === "duration" && /^[\d.e+\-\s]+$/i.test(text) ? text + shown : text;
  const follow = () => {
    const { slider } = field();
    setText(unit, field().unit);
    range.style.visibility = slider ? "" : "hidden";
    if (gesture || !slider) return;
    [range.min, range.max, range.step] = slider.slice(1).map(String);
    range.value = String(slider[0]);
    range.setAttribute("aria-valuetext", `${field().text} ${field().unit}`);
    scale = field().unit;
  };
  range.addEventListener("input", () => {
    gesture ||= newId();
    sendEdit(scope.store, "number", { name, value: withUnit(range.value, scale), gesture });
  });
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    range.addEventListener(type, () => {
      gesture = "";
      if (!scope.store.waiting) follow();
    });
  }
  scope.watch(["_editor"], follow);
  const complete = (text: string) => withUnit(text, field().unit);
  sendsText(scope, box, { action: "number", name, read: () => field().text, complete });
  return h("div", { class: "dw-slider" }, h("span", { class: "dw-name" }, label), range, box, unit);
}

function spinRow(scope: Scope, row: number, names: string[]): HTMLElement {
  const { label, rest } = cardOf(scope).slots[row];
  const buttons = [rest, ...names].map((text, spin) => {
    const press = () => sendEdit(scope.store, "spin", { name: `${row}`, value: `${spin}` });
    const attributes = { class: "dw-toggle", "aria-label": `${label} ${text}`, hidden: !text };
    return button(text, press, attributes);
  });
  scope.watch(["_editor"], () => {
    const spins = cardOf(scope).slots[row]?.spins ?? [];
    buttons.forEach((element, spin) => {
      element.setAttribute("aria-pressed", String(spin ? spins.includes(spin) : !spins.length));
    });
  });
  return buttonRow(label, buttons);
}

export function buttonRow(label: string, buttons: HTMLElement[]): HTMLElement {
  const name = h("span", { class: "dw-name" }, label);
  return h("div", { class: "dw-buttons" }, name, h("div", {}, ...buttons));
}

export function stepCard(outer: Scope): HTMLElement {
  const names = () => sequenceOf(outer.state)?.names ?? [];
  const identity = () => {
    const { fields, slots, note } = cardOf(outer);
    const rows = [...fields, ...slots].map(({ label }) => label);
    return [rows, slots.map(({ rest }) => rest), names(), note];
  };
  return outer.rebuild(h("div", { class: "dw-stack" }), ["_editor"], identity, (scope) => {
    const { fields, slots, note } = cardOf(scope);
    const hasChoice = names().length > 1;
    return [
      ...slots.map((_, row) => hasChoice && spinRow(scope, row, names())),
      ...fields.map((field) => numberRow(scope, field)),
      h("small", {}, note),
    ];
  });
}
