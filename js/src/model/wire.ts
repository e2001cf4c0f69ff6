// Written by `make types` from _view/wire.py, _view/settings.py and _scene/marks.py.

export type Bytes = ArrayBufferView | ArrayBuffer;

export interface Rows {
  width: number;
  values: Bytes;
}

export interface WireGlyph {
  key: string;
  title: string;
  spins: Array<number>;
  terms: Bytes | null;
  isPale: boolean;
  tableau: Array<Array<number>>;
  ranks: Array<number>;
  x: number;
  y: number;
  unit: number;
  radius: number;
  offScale: boolean;
  bead: number;
  ramp: string;
  placed: boolean;
}

export interface WireLegendPart {
  height: number;
  marks: Array<Mark>;
}

export interface Page {
  number: number;
  total: number;
  text: string;
}

export interface Sector {
  spins: Array<number>;
  ranks: Array<number>;
  unit: number;
  weight: number;
}

export interface WireFormula {
  notation: string;
  label: string;
  spins: Array<number>;
  levels: Array<number>;
  kets: Bytes | null;
  factors: Array<Bytes> | null;
}

export interface WirePanel {
  title: string;
  turns: boolean;
  secret: boolean;
  glyphs: Array<WireGlyph>;
  data: Bytes;
  gains: Bytes | null;
  sectors: Array<Sector> | null;
  terms: Bytes;
  allTerms: boolean;
  formula: WireFormula | null;
}

export interface StepMark {
  glyph: string;
  lanes: Array<number>;
  text: string;
  values: Array<number>;
  start: number;
  stop: number;
}

export interface Segment {
  marks: Array<StepMark>;
  kind: string;
  label: string;
  detail: string;
  line: string;
  start: number;
  stop: number;
  undefined: string;
}

export interface WireLine {
  name: string;
  row: string;
  colour: number;
  dash: number;
  step: number;
  band: Bytes | null;
}

export interface WireStrip {
  title: string;
  unit: string;
  isHeat: boolean;
  range: [number, number];
  leastSpan: number;
  lines: Array<WireLine>;
  values: Bytes;
}

export interface Axis {
  label: string;
  ends: [number, number] | null;
  leastStep: number;
  ticks: Array<[number, string]>;
  edges: Array<number>;
}

export interface WireChart {
  title: string;
  notes: Array<string>;
  axis: Axis;
  places: Bytes;
  points: Bytes | null;
  hasDots: boolean;
  strips: Array<WireStrip>;
}

export interface WireTimeline {
  frames: Bytes;
  positions: Bytes;
  times: Bytes | null;
  seconds: number;
  segments: Array<Segment>;
  lanes: Array<string>;
  axis: string;
  startsDefined: boolean;
}

export interface WireScene {
  panels: Array<WirePanel>;
  marks: Array<Mark>;
  legend: Array<WireLegendPart>;
  legendWidth: number;
  cells: Array<[number, number, number, number]>;
  bounds: [number, number, number, number];
  pixelsPerUnit: number;
  hidesEmpty: boolean;
  hasBeads: boolean;
  page: Page | null;
  isDetail: boolean;
  rigid: boolean;
  caption: string;
  notices: Array<string>;
  timeline: WireTimeline | null;
  chart: WireChart | null;
}

export interface Lighting {
  direction: [number, number, number];
  ambient: number;
  diffuse: number;
  specular: number;
  shininess: number;
}

export interface CurveStyle {
  colours: Array<string>;
  dashes: Array<Array<number>>;
  heat: Array<number>;
}

export interface Style {
  palettes: Record<string, Array<number>>;
  lighting: Lighting;
  themes: Record<string, Record<"paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent", string>>;
  curves: Record<string, CurveStyle>;
  sheerOpacity: number;
  ramps: Record<string, Record<string, Array<number>>>;
  beadShading: number;
}

export interface Subsystem {
  number: number;
  name: string;
  levels: number;
  whyNot: string;
}

export interface KindChoice {
  label: string;
  options: Array<[string, Array<string>]>;
}

export interface SpinControls {
  spins: Array<number>;
  names: Array<string>;
  subsystems: Array<Subsystem>;
  otherKinds: Array<KindChoice>;
  equivalent: Array<Array<number>>;
  linearity: number;
  bases: Array<[string, string, string]>;
}

export interface Controls {
  spins: Array<number>;
  names: Array<string>;
  subsystems: Array<Subsystem>;
  otherKinds: Array<KindChoice>;
  equivalent: Array<Array<number>>;
  linearity: number;
  bases: Array<[string, string, string]>;
  curves: Array<[string, string]>;
  observables: Array<string>;
  takesObservables: boolean;
  quantities: Array<[string, string]> | null;
  members: Array<string>;
  hasGradients: boolean;
  notations: Array<[string, string, string]>;
  whyNotConnected: string;
  whyNoBeads: string;
  arrangements: Array<[string, string, string]>;
}

export interface Edit {
  id: string;
  action: "add" | "choose" | "number" | "spin" | "move" | "earlier" | "later" | "copy" | "delete" | "undo" | "redo" | "script" | "start" | "code" | "observe" | "forget";
  name: string;
  value: string;
  gesture: string;
}

export interface Offer {
  row: string;
  label: string;
  text: string;
}

export interface Field {
  name: string;
  label: string;
  text: string;
  unit: string;
  slider: [number, number, number, number] | null;
}

export interface Slot {
  label: string;
  spins: Array<number>;
  rest: string;
}

export interface Card {
  fields: Array<Field>;
  slots: Array<Slot>;
  note: string;
}

export interface Sequence {
  script: string;
  count: number;
  names: Array<string>;
  offers: Array<Offer>;
  chosen: number | null;
  card: Card | null;
  canUndo: boolean;
  canRedo: boolean;
  plays: [string, number, number] | null;
}

export interface Refusal {
  edit: Edit;
  words: string;
  at: number | null;
}

export interface EditorState {
  sequence: Sequence | null;
  operator: string | null;
  code: string;
  made: string;
  refusal: Refusal | null;
}

export interface Usage {
  words: string;
  fault: string;
}

export interface Choice {
  letter: string;
  text: string;
  spectrum: Array<number>;
  ends: Array<number>;
}

export interface Exercise {
  prompt: string;
  entry: "text" | "sliders" | "steps" | "choice";
  placeholder: string;
  choices: Array<Choice>;
  usage: Array<Usage>;
  line: string;
  hasMeter: boolean;
  match: number | null;
  overlap: number | null;
  feedback: string;
  correct: boolean | null;
  hints: Array<string>;
  hintsLeft: number;
}

export interface Keeping {
  inCode: "same" | "other" | "none";
  canReturn: boolean;
  notice: string;
}

export interface Slider {
  name: string;
  low: number;
  high: number;
  isTime: boolean;
}

export interface Reply {
  ticket: number;
  problem: string;
}

export interface Given {
  _scene: WireScene;
  _turned: WireScene | null;
  _style: Style;
  _controls: Controls;
  _sliders: Array<Slider>;
  _editor: EditorState | null;
  _exercise: Exercise | null;
  _keeping: Keeping | null;
  _reply: Reply | null;
  _trouble: string;
  _epoch: number;
}

export interface GlyphMark {
  kind: "GlyphMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  glyphs: Array<number>;
  rings: boolean;
}

export interface LineMark {
  kind: "LineMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  points: Rows;
  width: number;
  has_head: boolean;
  through: "now" | "past" | "all";
  inside: number | null;
}

export interface BoxMark {
  kind: "BoxMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  boxes: Rows;
  corner: number;
  shades: Rows | null;
}

export interface DotMark {
  kind: "DotMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  radius: [number, number, number];
  edge: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  point: Rows | null;
}

export interface TextMark {
  kind: "TextMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  text: string;
  size: [number, number, number];
  room: number | null;
  align: "left" | "center" | "right";
  style: "plain" | "bold" | "italic";
  halo: boolean;
  point: Rows | null;
  beyond: number;
  value: Rows | null;
  digits: number;
  per_scale: boolean;
  follows: Array<number>;
  gap: number;
}

export interface FieldMark {
  kind: "FieldMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  name: string;
  terms: Rows;
  step: number;
  half: number;
  reach: number;
  peak: number;
}

export interface SwatchMark {
  kind: "SwatchMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  ramp: string;
  extent: [number, number];
}

export interface RulerMark {
  kind: "RulerMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  text: string;
  per_unit: Rows;
}

export interface TargetMark {
  kind: "TargetMark";
  at: [number, number];
  space: "flat" | "fixed" | "turned";
  grows: boolean;
  level: "under" | "around" | "over";
  colour: "paper" | "ink" | "muted" | "line" | "band" | "shade" | "accent";
  opacity: number;
  when: string;
  unless: string;
  zooms: [number, number];
  box: [number, number, number, number];
  glyphs: Array<number>;
  spins: Array<number>;
  linearity: number | null;
  share: Rows | null;
}

export type Mark = GlyphMark | LineMark | BoxMark | DotMark | TextMark | FieldMark | SwatchMark | RulerMark | TargetMark;

export const MARK_DEFAULTS = {
  GlyphMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0], "rings": true},
  LineMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0], "width": 1.0, "has_head": false, "through": "now", "inside": null},
  BoxMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0], "corner": 0.0, "shades": null},
  DotMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0], "edge": "ink", "point": null},
  TextMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0], "room": null, "align": "center", "style": "plain", "halo": false, "point": null, "beyond": 0.0, "value": null, "digits": 3, "per_scale": false, "follows": [], "gap": 0.0},
  FieldMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0]},
  SwatchMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0]},
  RulerMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0]},
  TargetMark: {"at": [0.0, 0.0], "space": "flat", "grows": false, "level": "under", "colour": "ink", "opacity": 1.0, "when": "", "unless": "", "zooms": [0.0, 1000000000.0], "spins": [], "linearity": null, "share": null},
};

export interface Settings {
  _checks: number;
  _hidden: Array<string>;
  _returns: number;
  _window: [number, number];
  answer: string;
  arrangement: string;
  azimuth: number;
  basis: string;
  bloch_arrows: boolean;
  common_scale: boolean;
  connected: boolean;
  couplings: Array<[number, number, number]> | null;
  curves: string;
  elevation: number;
  frame: number;
  glyph: string;
  height: number | null;
  hide_empty: boolean | null;
  hints_shown: number;
  keep: Array<number> | null;
  loop: boolean;
  member: number | null;
  min_size: number;
  notation: string;
  offsets: Array<number> | null;
  only_linearity: Array<number> | null;
  only_spins: Array<number> | null;
  page: number;
  palette: string;
  pan: [number, number];
  playing: boolean;
  position: number | null;
  rotate_spins: Array<number> | null;
  rotate_x: number;
  rotate_y: number;
  rotate_z: number;
  scale: number;
  selected: string | null;
  show_terms: boolean;
  showing: string;
  speed: number;
  split: string;
  subsystems: Array<string> | null;
  theme: string;
  title: string;
  trails: boolean | null;
  values: Record<string, number>;
  zoom: number;
}

export const DEFAULTS: Settings = {
  _checks: 0,
  _hidden: [],
  _returns: 0,
  _window: [0.0, 1.0],
  answer: "",
  arrangement: "auto",
  azimuth: 30.0,
  basis: "lisa",
  bloch_arrows: false,
  common_scale: true,
  connected: false,
  couplings: null,
  curves: "norms",
  elevation: 20.0,
  frame: 0,
  glyph: "droplets",
  height: null,
  hide_empty: null,
  hints_shown: 0,
  keep: null,
  loop: true,
  member: null,
  min_size: 0.0,
  notation: "auto",
  offsets: null,
  only_linearity: null,
  only_spins: null,
  page: 0,
  palette: "paper",
  pan: [0.0, 0.0],
  playing: false,
  position: null,
  rotate_spins: null,
  rotate_x: 0.0,
  rotate_y: 0.0,
  rotate_z: 0.0,
  scale: 1.0,
  selected: null,
  show_terms: false,
  showing: "state",
  speed: 1.0,
  split: "none",
  subsystems: null,
  theme: "auto",
  title: "",
  trails: null,
  values: {},
  zoom: 1.0,
};

export const REMOTE_KEYS = [
  "_checks",
  "_returns",
  "answer",
  "arrangement",
  "basis",
  "common_scale",
  "connected",
  "couplings",
  "curves",
  "glyph",
  "hide_empty",
  "hints_shown",
  "keep",
  "member",
  "min_size",
  "notation",
  "offsets",
  "only_linearity",
  "only_spins",
  "page",
  "position",
  "rotate_spins",
  "show_terms",
  "showing",
  "split",
  "subsystems",
  "trails",
  "values"
] as const;

export const GIVEN_KEYS = [
  "_scene",
  "_turned",
  "_style",
  "_controls",
  "_sliders",
  "_editor",
  "_exercise",
  "_keeping",
  "_reply",
  "_trouble",
  "_epoch"
] as const;
