import { shown } from "./shown";
import type { Store } from "./store";

const LONGEST_STEP_MS = 250;
const REST_AT_END_SECONDS = 0.6;

const NEW_STEP_MS = 700;

/** Whenever Python says that a step is new, show it from its first frame to its last. */
function playNewSteps(store: Store): () => void {
  const { state } = store;
  let [played, request] = [state._editor?.sequence?.plays?.[0], 0];
  const play = (first: number, last: number) => {
    const began = performance.now();
    const tick = () => {
      if (state._glimpse === undefined) return;
      const share = (performance.now() - began) / NEW_STEP_MS;
      store.glimpse(share < 1 ? first + share * (last - first) : undefined);
      request = requestAnimationFrame(tick);
    };
    cancelAnimationFrame(request);
    store.glimpse(first);
    request = requestAnimationFrame(tick);
  };
  const unwatch = store.watch(["_editor"], () => {
    const plays = state._editor?.sequence?.plays;
    if (!plays || plays[0] === played) return;
    played = plays[0];
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    // The scene and the frame of the same message may still be to come.
    if (!state.playing && !isCalm) queueMicrotask(() => play(plays[1], plays[2]));
  });
  return () => {
    cancelAnimationFrame(request);
    unwatch();
  };
}

/** Advances the frame while `playing` is set. It runs on the slider's position, not on frames. */
export class Player {
  private request = 0;
  private position = 0;
  private frame = -1;
  private before = 0;
  private readonly unwatch: (() => void)[];

  constructor(private readonly store: Store) {
    const unwatch = store.watch(["playing"], () => {
      cancelAnimationFrame(this.request);
      if (!store.state.playing) return;
      this.frame = -1;
      this.before = 0;
      this.request = requestAnimationFrame(this.tick);
    });
    this.unwatch = [unwatch, playNewSteps(store)];
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    for (const stop of this.unwatch) stop();
  }

  private readonly tick = (now: number): void => {
    const { state } = this.store;
    const { scene, row } = shown(state);
    const timeline = scene.timeline;
    if (!timeline?.last) {
      this.store.set({ playing: false });
      return;
    }
    const startsAtEnd = !this.before && row === timeline.last;
    if (state.frame !== this.frame) this.position = startsAtEnd ? 0 : timeline.positions[row];
    const elapsed = this.before ? Math.min(now - this.before, LONGEST_STEP_MS) / 1000 : 0;
    this.before = now;
    this.position += (elapsed * state.speed) / timeline.wire.seconds;
    if (state.loop && this.position > 1 + REST_AT_END_SECONDS / timeline.wire.seconds) {
      this.position = 0;
    }
    const playing = state.loop || this.position < 1;
    this.frame = timeline.frames[timeline.rowReached(this.position)];
    if (playing) this.request = requestAnimationFrame(this.tick);
    this.store.set({ frame: this.frame, playing });
  };
}
