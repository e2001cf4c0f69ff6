/** Which scene, frame and rotation a state puts on screen. */
import type { Angles } from "../maths/rotation";
import { type Glyph, type Scene, sceneOf } from "./scene";
import { stacked } from "./stacking";
import type { State } from "./types";
import type { WirePanel } from "./wire";

export interface Shown {
  scene: Scene;
  row: number;
  /** The same in the scene before any rotation, which a chart belongs to. */
  plainRow: number;
  /** The rotation that the browser still has to apply. */
  angles: Angles;
}

const STILL: Angles = [0, 0, 0];

export function shown(state: State): Shown {
  const { rigid } = state._scene;
  const wire = (!rigid && state._turned) || state._scene;
  const scene = sceneOf(state.narrow ? stacked(wire) : wire);
  const rowIn = ({ timeline }: Scene) => timeline?.rowOfFrame(state._glimpse ?? state.frame) ?? 0;
  return {
    scene,
    row: rowIn(scene),
    plainRow: rowIn(sceneOf(state._scene)),
    angles: rigid ? [state.rotate_x, state.rotate_y, state.rotate_z] : STILL,
  };
}

export const anglesOf = (panel: WirePanel, view: Shown): Angles =>
  panel.turns ? view.angles : STILL;

/** The selected droplet, of each of the first operators that have it. */
export const selectedIn = (scene: Scene, state: State): Glyph[] =>
  scene.glyphs.filter((glyph) => glyph.key === state.selected && !glyph.isPale).slice(0, 4);
