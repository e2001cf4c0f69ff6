import { shown } from "./shown";
import type { Store } from "./store";

const LONGEST_STEP_MS = 250;
const REST_AT_END_SECONDS = 0.6;

/** Advances the frame while `playing` is set. It runs on the slider's position, not on frames. */
export class Player {
  private request = 0;
  private position = 0;
  private frame = -1;
  private before = 0;
  private readonly unwatch: () => void;

  constructor(private readonly store: Store) {
    this.unwatch = store.watch(["playing"], () => {
      cancelAnimationFrame(this.request);
      if (!store.state.playing) return;
      this.frame = -1;
      this.before = 0;
      this.request = requestAnimationFrame(this.tick);
    });
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.unwatch();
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
