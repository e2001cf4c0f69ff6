import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Frames, Timeline } from "../src/model/scene";
import { Store } from "../src/model/store";
import type { State } from "../src/model/types";
import type { WireTimeline } from "../src/model/wire";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

it("reads a buffer that starts at an odd offset", () => {
  const bytes = new Uint8Array(40).fill(255);
  bytes.set(new Uint8Array(new Float32Array([1, 2, 3, 4]).buffer), 3);
  const frames = new Frames(new DataView(bytes.buffer, 3, 16), 1);
  expect([...frames.at(0, 0, 1), ...frames.at(5, 0, 1)]).toEqual([1, 2, 3, 4]);
});

it("finds the rows of a thinned series with uneven times", () => {
  const [frames, positions] = [new Float64Array([0, 10, 20]), new Float64Array([0, 0.1, 1])];
  const timeline = new Timeline({ frames, positions, times: null } as unknown as WireTimeline);
  expect([4, 6, 99].map((frame) => timeline.rowOfFrame(frame))).toEqual([0, 1, 2]);
  expect([timeline.rowNear(0.9), timeline.rowReached(0.9)]).toEqual([2, 1]);
});

function connected() {
  const state = { _scene: { rigid: true }, rotate_spins: null, rotate_x: 0 };
  const store = new Store(state as unknown as State);
  const values: Record<string, unknown> = {};
  const handlers = new Map<string, () => void>();
  const model = {
    get: (key: string) => values[key],
    set(key: string, value: unknown) {
      values[key] = value;
      handlers.get(`change:${key}`)?.();
    },
    save_changes: vi.fn(),
    on: (event: string, handler: () => void) => void handlers.set(event, handler),
    off: (event: string) => void handlers.delete(event),
  };
  return { store, model, values, handlers, detach: store.attach(model) };
}

it("shows every change at once, sends few, and never loses the last", () => {
  const { store, model, values } = connected();
  for (let angle = 1; angle <= 1000; angle++) {
    store.set({ rotate_x: angle });
    expect(store.state.rotate_x).toBe(angle);
    vi.advanceTimersByTime(1);
  }
  vi.runAllTimers();
  expect(values.rotate_x).toBe(1000);
  expect(model.save_changes.mock.calls.length).toBeLessThan(30);
});

it("waits for the kernel only when a change needs it", () => {
  const { store, model } = connected();
  store.set({ rotate_x: 10 });
  expect(store.waiting).toBe(false);
  store.set({ rotate_spins: [1] });
  expect(store.waiting).toBe(true);
  model.set("_scene", { rigid: false });
  model.set("_reply", { ticket: store.state._ticket, problem: "" });
  expect(store.waiting).toBe(false);
  store.set({ rotate_x: 20 });
  expect(store.waiting).toBe(true);
});

it("lets go of the model", () => {
  const { handlers, detach } = connected();
  detach();
  expect(handlers.size).toBe(0);
});
