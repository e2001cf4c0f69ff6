/** The state of a view: what Python declares in wire.ts, and what only the browser knows. */
import { DEFAULTS, type Edit, GIVEN_KEYS, type Given, type Settings, type Style } from "./wire";

export type Theme = Style["themes"][string];

interface Own {
  _ticket?: number | null;
  _played?: [epoch: number, frame: number];
  _offline?: boolean;
  _edits?: Edit[];
  /** The frame on screen while a new step plays once. Python does not hear of it. */
  _glimpse?: number;
  /** Of one view, not of the widget: whether its canvas is too narrow for panels in a row. */
  narrow?: boolean;
  /** Likewise: the spins that have been picked in an overview. */
  picked?: number[];
  /** Likewise: the droplets that hold the term or the element under the pointer. */
  lit?: readonly object[];
}

export type State = Settings & Given & Own;
export type Key = keyof State;

export const ROTATION_KEYS = ["rotate_x", "rotate_y", "rotate_z"] as const;
export const STATE_KEYS: Key[] = [...(Object.keys(DEFAULTS) as Key[]), ...GIVEN_KEYS];
/** Everything that decides which scene is on screen. */
export const SCENE_KEYS: Key[] = ["_scene", "_turned"];
/** Everything that decides which numbers are on screen. */
export const CONTENT_KEYS: Key[] = [...SCENE_KEYS, "frame", ...ROTATION_KEYS];
