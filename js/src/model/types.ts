/** What Python sends. dropswidget/_scene/wire.py writes it. */

export type Bytes = ArrayBufferView | ArrayBuffer;
export type Box = [left: number, bottom: number, right: number, top: number];

export interface WireItem {
  key: string;
  title: string;
  tableau: number[][];
  ranks: number[];
  x: number;
  y: number;
  /** The |f| that is drawn with radius 1. Coefficients come divided by it. */
  unit: number;
  /** The largest radius over all frames. */
  radius: number;
  arrow: boolean;
  offScale: boolean;
}

/** The Cartesian prefactors on one set of spins, divided by `unit`. */
export interface Sector {
  spins: number[];
  ranks: number[];
  unit: number;
}

export interface WirePanel {
  title: string;
  turns: boolean;
  secret: boolean;
  items: WireItem[];
  data: Bytes;
  gains: Bytes | null;
  sectors: Sector[] | null;
  terms: Bytes;
  allTerms: boolean;
}

export interface SceneText {
  text: string;
  x: number;
  y: number;
  room: number;
  role: "label" | "heading" | "node" | "title";
}

export interface Segment {
  kind: "pulse" | "delay" | "block" | "filter" | "sum";
  label: string;
  detail: string;
  start: number;
  stop: number;
  undefined: string;
}

export interface WireCurves {
  names: string[];
  values: Bytes;
  span: [number, number] | null;
  unit: string;
}

export interface WireTimeline {
  frames: Bytes;
  positions: Bytes;
  times: Bytes | null;
  seconds: number;
  segments: Segment[];
  startsDefined: boolean;
  curves: WireCurves | null;
}

export interface WireScene {
  panels: WirePanel[];
  texts: SceneText[];
  lines: Box[];
  boxes: Box[];
  cells: Box[];
  bounds: Box;
  pixelsPerUnit: number;
  unit: number | null;
  hidesEmpty: boolean;
  caption: string;
  notices: string[];
  timeline: WireTimeline | null;
}

export type Theme = Record<"paper" | "ink" | "muted" | "line" | "band", string>;

export interface Lighting {
  direction: [number, number, number];
  ambient: number;
  diffuse: number;
  specular: number;
  shininess: number;
}

export interface Style {
  /** RGB bytes of evenly spaced phases, from 0. */
  palettes: Record<string, number[]>;
  lighting: Lighting;
  themes: Record<"light" | "dark", Theme>;
  arrowOpacity: number;
  labelSize: number;
}

export interface Controls {
  spins: number[];
  names: string[];
  equivalent: number[][];
  linearity: number;
  bases: [key: string, name: string, whyNot: string][];
  curves: string[];
  rows: [key: string, name: string][] | null;
}

export interface Exercise {
  prompt: string;
  entry: "text" | "sliders" | "code";
  overlap: number | null;
  feedback: string;
  correct: boolean | null;
  hints: string[];
  hintsLeft: number;
}

/** Settings that the browser acts on by itself. */
const LOCAL = {
  frame: 0,
  playing: false,
  speed: 1,
  loop: true,
  rotate_x: 0,
  rotate_y: 0,
  rotate_z: 0,
  selected: null as string | null,
  title: "",
  scale: 1,
  bloch_arrows: false,
  palette: "",
  theme: "",
  azimuth: 0,
  elevation: 0,
  zoom: 1,
  pan: [0, 0] as [number, number],
  height: null as number | null,
};

/** Settings that take effect when the kernel has answered. */
const REMOTE = {
  basis: "",
  curves: "",
  rotate_spins: null as number[] | null,
  showing: "",
  offsets: null as number[] | null,
  couplings: null as [number, number, number][] | null,
  split: "",
  only_linearity: null as number[] | null,
  only_spins: null as number[] | null,
  min_size: 0,
  hide_empty: null as boolean | null,
  show_terms: false,
  arrangement: "",
  common_scale: true,
  answer: "",
  hints_shown: 0,
  _checks: 0,
};

interface Given {
  _scene: WireScene;
  _turned?: WireScene | null;
  _style: Style;
  _controls: Controls;
  _exercise?: Exercise;
  _ticket?: number | null;
  _reply?: { ticket: number; problem: string } | null;
  _epoch?: number;
  _played?: [epoch: number, frame: number];
  _offline?: boolean;
  /** Of one view, not of the widget: whether its canvas is too narrow for panels in a row. */
  narrow?: boolean;
}

export type State = typeof LOCAL & typeof REMOTE & Given;
export type Key = keyof State;

export const REMOTE_KEYS = Object.keys(REMOTE) as Key[];
export const ROTATION_KEYS = ["rotate_x", "rotate_y", "rotate_z"] as const;
const GIVEN_KEYS: Key[] = [
  "_scene",
  "_turned",
  "_style",
  "_controls",
  "_exercise",
  "_reply",
  "_epoch",
];
export const STATE_KEYS = [...(Object.keys(LOCAL) as Key[]), ...REMOTE_KEYS, ...GIVEN_KEYS];
/** Everything that decides which numbers are on screen. */
export const CONTENT_KEYS: Key[] = ["_scene", "_turned", "frame", "rotate_spins", ...ROTATION_KEYS];
