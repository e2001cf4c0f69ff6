import { type Key, ROTATION_KEYS, STATE_KEYS, type State } from "./types";
import { REMOTE_KEYS } from "./wire";

/** Only a custom message has arguments. */
type Listener = (message: { id?: string; problem?: string }, buffers: BlobPart[]) => void;

/** The part of anywidget's model that every host offers. */
export interface Model {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  save_changes(): void;
  send(content: unknown): void;
  on(event: string, callback: Listener): void;
  off(event: string, callback: Listener): void;
  /** Only Jupyter's hosts have a whole one. */
  widget_manager: Finder;
}

/** All of Jupyter's widget manager that anywidget promises. */
export interface Finder {
  get_model(id: string): Promise<Link>;
}

export interface Manager extends Finder {
  create_view(model: Link): Promise<{ luminoWidget: unknown }>;
  rendermime?: { resolver: unknown };
}

/** Jupyter's own model of a widget, which knows about the kernel. */
export interface Link extends Model {
  widget_manager: Manager;
  comm?: { on_msg(callback: (message: Message) => void): void };
  comm_live?: boolean;
  once(event: string, callback: () => void): void;
  set_state(state: Record<string, unknown>): void;
  trigger(event: string, ...values: unknown[]): void;
}

/** From the kernel, in Jupyter's widget protocol. */
export interface Message {
  content: {
    data: {
      method: string;
      state: Record<string, unknown>;
      buffer_paths?: string[][];
      content?: unknown;
    };
  };
  buffers?: (ArrayBuffer | ArrayBufferView)[];
}

const PAUSE_MS = 40;
const PLAYING_PAUSE_MS = 250;

/** The state of one widget. Changes show at once, and reach the kernel at a measured pace. */
export class Store {
  private readonly models = new Set<Model>();
  private readonly listeners = new Set<(changed: ReadonlySet<Key>) => void>();
  private readonly unsent = new Set<Key>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private lastSent = Number.NEGATIVE_INFINITY;
  private sending = false;

  constructor(readonly state: State) {}

  attach(model: Model): () => void {
    const handlers = STATE_KEYS.map((key) => {
      const handler = () => {
        if (this.sending && this.unsent.has(key)) return;
        // Python takes the scene away when it thinks that no view is left, and then sends it again.
        if (key === "_scene" && !model.get(key)) return;
        this.unsent.delete(key);
        this.apply({ [key]: model.get(key) });
      };
      model.on(`change:${key}`, handler);
      return () => model.off(`change:${key}`, handler);
    });
    this.models.add(model);
    return () => {
      for (const remove of handlers) remove();
      this.models.delete(model);
      if (this.models.size === 0) clearTimeout(this.timer);
    };
  }

  /** Call back now, and whenever one of the keys changes. Returns the way to stop. */
  watch(keys: readonly Key[], callback: () => void): () => void {
    const listener = (changed: ReadonlySet<Key>) => {
      if (keys.some((key) => changed.has(key))) callback();
    };
    this.listeners.add(listener);
    callback();
    return () => this.listeners.delete(listener);
  }

  set(patch: Partial<State>): void {
    const keys = (Object.keys(patch) as Key[]).filter((key) => patch[key] !== this.state[key]);
    if (keys.length === 0) return;
    const asks = keys.some((key) => this.needsKernel(key)) && !this.state._offline;
    const ticket = Math.max(Date.now(), (this.state._ticket ?? 0) + 1);
    for (const key of asks ? [...keys, "_ticket" as const] : keys) this.unsent.add(key);
    if (keys.includes("frame")) {
      this.state._played = [this.state._epoch ?? 0, patch.frame ?? 0];
      this.unsent.add("_played");
    }
    this.apply(asks ? { ...patch, _ticket: ticket } : patch);
    const onlyPlaying = this.state.playing && keys.join() === "frame";
    const wait = this.lastSent + (onlyPlaying ? PLAYING_PAUSE_MS : PAUSE_MS) - performance.now();
    clearTimeout(this.timer);
    if (wait <= 0) this.send();
    else this.timer = setTimeout(() => this.send(), wait);
  }

  /** Show a frame for a moment; without one, go back to the true frame. */
  glimpse(frame?: number): void {
    this.state._glimpse = frame;
    this.tell(new Set(["frame"]));
  }

  /** Asks Python for a file. */
  fetch(request: object): Promise<BlobPart> {
    const [[model], id] = [this.models, Math.random().toString(36)];
    return new Promise((done, fail) => {
      const listener: Listener = (reply, buffers) => {
        if (reply.id !== id) return;
        model.off("msg:custom", listener);
        if (reply.problem) fail(new Error(reply.problem));
        else done(buffers[0]);
      };
      model.on("msg:custom", listener);
      model.send({ ...request, id });
    });
  }

  setOffline(isOffline: boolean): void {
    this.apply({ _offline: isOffline });
  }

  /** Whether the kernel still owes an answer. */
  get waiting(): boolean {
    return !this.state._offline && (this.state._ticket ?? 0) > (this.state._reply?.ticket ?? 0);
  }

  private needsKernel(key: Key): boolean {
    const turns = (ROTATION_KEYS as readonly Key[]).includes(key);
    const isRemote = key === "_edits" || (REMOTE_KEYS as readonly Key[]).includes(key);
    return isRemote || (turns && !this.state._scene.rigid);
  }

  private apply(patch: Partial<State>): void {
    const changed = new Set(
      (Object.keys(patch) as Key[]).filter((k) => patch[k] !== this.state[k]),
    );
    Object.assign(this.state, patch);
    if (
      this.state._glimpse !== undefined &&
      ["frame", "playing", "_scene"].some((k) => k in patch)
    ) {
      this.state._glimpse = undefined;
      changed.add("frame");
    }
    this.tell(changed);
  }

  private tell(changed: ReadonlySet<Key>): void {
    for (const listener of [...this.listeners]) listener(changed);
  }

  private send(): void {
    this.lastSent = performance.now();
    this.sending = true;
    try {
      for (const model of this.models) {
        for (const key of this.unsent) model.set(key, this.state[key]);
        model.save_changes();
      }
    } catch (error) {
      // A dead kernel must not stop the view.
      console.warn("dropswidget could not reach the kernel:", error);
    } finally {
      this.sending = false;
      this.unsent.clear();
    }
  }
}
