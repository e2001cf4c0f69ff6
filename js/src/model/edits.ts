/** Edits on their way to Python. dropswidget/_editor/editor.py is the other end. */
import type { Store } from "./store";
import type { State } from "./types";
import type { Edit, Sequence } from "./wire";

const PAGE = Math.random().toString(36).slice(2);
let count = 0;

export const newId = (): string => `${PAGE}-${count++}`;

/** What can be edited in this view, which takes a kernel. */
export const sequenceOf = (state: State): Sequence | null =>
  (!state._offline && state._editor?.sequence) || null;

export function unconfirmed(state: State): Edit[] {
  const edits = state._edits ?? [];
  return edits.slice(edits.findIndex((edit) => edit.id === state._editor?.made) + 1);
}

export function sendEdit(store: Store, action: Edit["action"], more: Partial<Edit> = {}): string {
  const edit = { id: newId(), action, name: "", value: "", gesture: "", ...more };
  const waiting = unconfirmed(store.state);
  // Of a drag, only the latest value matters.
  const earlier = waiting.filter(({ gesture }) => !gesture || gesture !== edit.gesture);
  store.set({ _edits: [...earlier, edit] });
  return edit.id;
}
