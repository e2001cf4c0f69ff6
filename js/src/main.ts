import { Player } from "./model/player";
import { announce } from "./model/presence";
import { expectAnswer } from "./model/rescue";
import { type Link, type Model, Store } from "./model/store";
import { STATE_KEYS, type State } from "./model/types";
import { mount } from "./view";

/** Views of one widget share its store and its clock, so they agree between two messages. */
const widgets = new Map<unknown, { store: Store; player: Player; views: number }>();

function show(model: Model, el: HTMLElement, link?: Link): () => void {
  const identity = link ?? model.get("_uid");
  let widget = widgets.get(identity);
  if (!widget) {
    const entries = STATE_KEYS.map((key) => [key, model.get(key)]);
    const store = new Store(Object.fromEntries(entries) as State);
    widget = { store, player: new Player(store), views: 0 };
    widgets.set(identity, widget);
  }
  const own = widget;
  own.views += 1;
  const detach = own.store.attach(model);
  const followKernel = () => own.store.setOffline(link?.comm_live === false);
  followKernel();
  link?.on("comm_live_update", followKernel);
  let unmount = () => {};
  const unwatch = own.store.watch(["_offline"], () => {
    unmount();
    unmount = mount(el, own.store);
  });
  return () => {
    link?.off("comm_live_update", followKernel);
    unwatch();
    unmount();
    detach();
    own.views -= 1;
    if (own.views === 0) {
      own.player.dispose();
      widgets.delete(identity);
    }
  };
}

/** The scene comes after the widget, and Python sends it again when it hears of a view. */
export function render(model: Model, el: HTMLElement, link?: Link, hasHeard = false): () => void {
  const stopExpecting = link && !hasHeard ? expectAnswer(link) : undefined;
  const leave = link && announce(link);
  let hide: (() => void) | undefined;
  const begin = () => {
    if (hide || !model.get("_scene")) return;
    el.replaceChildren();
    hide = show(model, el, link);
  };
  if (!model.get("_scene")) el.textContent = "Waiting for Python. If nothing comes, run the cell.";
  model.on("change:_scene", begin);
  begin();
  return () => {
    model.off("change:_scene", begin);
    hide?.();
    leave?.();
    stopExpecting?.();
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
