/** Boxes whose text goes to Python as an edit, and Python's reason if it is refused. */
import { sendEdit, unconfirmed } from "../model/edits";
import type { Edit } from "../model/wire";
import { button, fill, h, type Scope, setText } from "./dom";

export const PLAIN_TEXT = { spellcheck: "false", autocomplete: "off", autocapitalize: "off" };
const EXCERPT = 14;

interface Typing {
  action: Edit["action"];
  name?: string;
  read(): string;
  complete?(text: string): string;
}

/** Enter, or leaving the box, sends it. Refused text stays there, to be mended. */
export function sendsText<Box extends HTMLInputElement | HTMLTextAreaElement>(
  scope: Scope,
  box: Box,
  { action, name = "", read, complete = (text) => text }: Typing,
): Box {
  let isTouched = false;
  const send = () => {
    if (isTouched) sendEdit(scope.store, action, { name, value: complete(box.value) });
    isTouched = false;
  };
  box.addEventListener("input", () => {
    isTouched = true;
  });
  box.addEventListener("blur", send);
  (box as HTMLElement).addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    send();
  });
  const isOurs = (edit?: Edit) => edit?.action === action && edit.name === name && !edit.gesture;
  scope.watch(["_editor"], () => {
    const refusal = scope.state._editor?.refusal;
    const isRefused = isOurs(refusal?.edit);
    box.setAttribute("aria-invalid", String(isRefused));
    if (!isTouched && !isRefused && !unconfirmed(scope.state).some(isOurs)) box.value = read();
    if (isRefused && !isTouched && refusal?.at != null && box.matches(":focus")) {
      const at = Array.from(box.value).slice(0, refusal.at).join("").length;
      box.setSelectionRange(at, at);
    }
  });
  return box;
}

function excerpt(text: string, at: number): HTMLElement {
  const letters = Array.from(text);
  const part = (start: number, stop: number) => letters.slice(Math.max(start, 0), stop).join("");
  const wrong = h("mark", {}, part(at, at + 1) || " ");
  return h("code", {}, part(at - EXCERPT, at), wrong, part(at + 1, at + EXCERPT));
}

export function refusalOf(scope: Scope, isOurs: (action: Edit["action"]) => boolean): HTMLElement {
  const host = h("div", { class: "dw-refusal", role: "alert" });
  scope.watch(["_editor"], () => {
    const refusal = scope.state._editor?.refusal;
    if (!refusal || !isOurs(refusal.edit.action)) fill(host);
    else fill(host, refusal.at !== null && excerpt(refusal.edit.value, refusal.at), refusal.words);
  });
  return host;
}

/** Without the clipboard, the text is at least selected. */
export async function copy(box: HTMLInputElement | HTMLTextAreaElement, note: HTMLElement) {
  box.select();
  try {
    await window.navigator.clipboard.writeText(box.value);
    setText(note, "Copied.");
  } catch {
    box.focus();
    setText(note, "Copy it with Ctrl+C or ⌘C.");
  }
}

export function lineToCopy(scope: Scope, label: string, read: () => string): HTMLElement {
  const box = h("input", { type: "text", readonly: true, "aria-label": label, class: "dw-code" });
  const note = h("small", { role: "status" });
  const action = button("Copy", () => copy(box, note));
  const row = h("div", { class: "dw-field dw-line" }, h("span", {}, label), box, action, note);
  scope.watch(["_exercise"], () => {
    if (box.value !== read()) setText(note, "");
    box.value = read();
    row.hidden = !box.value;
  });
  return row;
}
