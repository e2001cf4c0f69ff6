import { Player } from "./model/player";
import { type Model, Store } from "./model/store";
import { STATE_KEYS, type State } from "./model/types";
import { mount } from "./view";

/** Views of one widget share its store and its clock, so they agree between two messages. */
const widgets = new Map<string, { store: Store; player: Player; views: number }>();

export function render(model: Model, el: HTMLElement): () => void {
  const uid = String(model.get("_uid"));
  let widget = widgets.get(uid);
  if (!widget) {
    const entries = STATE_KEYS.map((key) => [key, model.get(key)]);
    const store = new Store(Object.fromEntries(entries) as State);
    widget = { store, player: new Player(store), views: 0 };
    widgets.set(uid, widget);
  }
  const own = widget;
  own.views += 1;
  const detach = own.store.attach(model);
  const unmount = mount(el, own.store);
  return () => {
    unmount();
    detach();
    own.views -= 1;
    if (own.views === 0) {
      own.player.dispose();
      widgets.delete(uid);
    }
  };
}

function revive(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !("$bytes" in value)) return value;
  return Uint8Array.from(atob(String(value.$bytes)), (character) => character.charCodeAt(0));
}

/** The exported page: the same view with no kernel behind it. */
export function page(parent: HTMLElement, json: string): void {
  const store = new Store(JSON.parse(json, revive));
  new Player(store);
  mount(parent, store);
}
