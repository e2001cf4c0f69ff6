/** Which scene, frame and rotation a state puts on screen. */
import type { Angles } from "../maths/rotation";
import { type Scene, sceneOf } from "./scene";
import { stacked } from "./stacking";
import type { State, WirePanel } from "./types";

export interface Shown {
  scene: Scene;
  row: number;
  /** The rotation that the browser still has to apply. */
  angles: Angles;
}

const STILL: Angles = [0, 0, 0];

/** Turning some spins mixes droplets, and any tilt mixes coherence orders: Python does those. */
export function isRigid(state: State): boolean {
  const turning = state.rotate_spins;
  const everyone = !turning || state._controls.spins.every((spin) => turning.includes(spin));
  return everyone && state.split !== "order";
}

export function shown(state: State): Shown {
  const rigid = isRigid(state);
  const wire = (!rigid && state._turned) || state._scene;
  const scene = sceneOf(state.narrow ? stacked(wire) : wire);
  return {
    scene,
    row: scene.timeline?.rowOfFrame(state.frame) ?? 0,
    angles: rigid ? [state.rotate_x, state.rotate_y, state.rotate_z] : STILL,
  };
}

export const anglesOf = (panel: WirePanel, view: Shown): Angles =>
  panel.turns ? view.angles : STILL;
