/** Picking and moving steps in the diagram, while the Steps tab is open. */
import { clamp } from "../maths/numbers";
import { sendEdit, sequenceOf } from "../model/edits";
import { shown } from "../model/shown";
import type { Edit } from "../model/wire";
import { placeAt } from "./diagram";
import type { Scope } from "./dom";

const DRAG_FROM = 6;
const KEYS: Record<string, Edit["action"]> = {
  "Shift+ArrowLeft": "earlier",
  "Shift+ArrowRight": "later",
  Delete: "delete",
  Backspace: "delete",
  "Control+d": "copy",
};
const HISTORY_KEYS: Record<string, Edit["action"]> = {
  "Control+z": "undo",
  "Control+Shift+z": "redo",
  "Control+y": "redo",
};

export const isEditing = (element: Element) => Boolean(element.closest("[data-editing]"));

/** The time goes to the step's end, where a change of its numbers shows in full. */
export function choose(scope: Scope, index: number): void {
  const line = shown(scope.state).scene.timeline;
  const stop = line?.wire.segments[index]?.stop;
  if (line && stop) scope.set({ playing: false, frame: line.frames[line.rowNear(stop)] });
  sendEdit(scope.store, "choose", { value: `${index}` });
}

function chord({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toLowerCase() : key;
  return `${ctrlKey || metaKey ? "Control+" : ""}${shiftKey ? "Shift+" : ""}${name}`;
}

export function listenForHistory(scope: Scope, root: HTMLElement): void {
  root.addEventListener("keydown", (event) => {
    const action = HISTORY_KEYS[chord(event)];
    const isTyping = (event.target as Element).matches("textarea, [type=text], [type=number]");
    if (!action || isTyping || !isEditing(root)) return;
    event.preventDefault();
    event.stopPropagation();
    sendEdit(scope.store, action);
  });
}

function listenForKeys(scope: Scope, diagram: HTMLElement): void {
  diagram.addEventListener("keydown", (event) => {
    const sequence = sequenceOf(scope.state);
    const [action, move] = [KEYS[chord(event)], { ArrowLeft: -1, ArrowRight: 1 }[chord(event)]];
    if (!sequence?.count || !isEditing(diagram) || !(action || move)) return;
    event.preventDefault();
    event.stopPropagation();
    if (action) sendEdit(scope.store, action);
    else choose(scope, clamp((sequence.chosen ?? -1) + (move ?? 0), 0, sequence.count - 1));
  });
}

export function arrangeSteps(scope: Scope, diagram: HTMLElement): void {
  const { state } = scope;
  const steps = () =>
    [...diagram.querySelectorAll<HTMLElement>(".dw-step")].slice(0, sequenceOf(state)?.count ?? 0);
  const indexAt = (x: number) => {
    const place = placeAt(diagram, x);
    const segments = shown(state).scene.timeline?.wire.segments ?? [];
    const passed = segments.filter(({ stop }) => stop < place).length;
    return Math.min(passed, steps().length - 1);
  };
  let held: { index: number; x: number; moves: boolean } | null = null;
  const showDrag = (x: number) => {
    const target = held?.moves ? indexAt(x) : -1;
    steps().forEach((step, index) => {
      step.style.translate = held?.moves && index === held.index ? `${x - held.x}px` : "";
      const side = held && index < held.index ? "before" : "after";
      step.dataset.drop = index === target && index !== held?.index ? side : "";
    });
  };
  diagram.addEventListener("pointerdown", (event) => {
    if (!isEditing(diagram) || event.button || !steps().length) return;
    held = { index: indexAt(event.clientX), x: event.clientX, moves: false };
    diagram.setPointerCapture(event.pointerId);
  });
  diagram.addEventListener("pointermove", ({ clientX }) => {
    if (!held) return;
    held.moves ||= Math.abs(clientX - held.x) > DRAG_FROM;
    showDrag(clientX);
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    diagram.addEventListener(type, ({ clientX }) => {
      if (held && type === "pointerup") {
        const [{ index }, target] = [held, indexAt(clientX)];
        if (held.moves && target !== index) {
          sendEdit(scope.store, "choose", { value: `${index}` });
          sendEdit(scope.store, "move", { value: `${target}` });
        } else choose(scope, index);
      }
      held = null;
      showDrag(clientX);
    });
  }
  listenForKeys(scope, diagram);
  scope.watch(["_editor", "_scene"], () => {
    const sequence = sequenceOf(state);
    if (sequence) diagram.tabIndex = 0;
    steps().forEach((step, index) => {
      step.classList.toggle("dw-chosen", index === sequence?.chosen);
    });
  });
}
