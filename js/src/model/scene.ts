/** A scene with its bytes read as numbers. */
import { aligned, doubles } from "./rows";
import {
  type Bytes,
  MARK_DEFAULTS,
  type Mark,
  type Segment,
  type TargetMark,
  type WireGlyph,
  type WireLegendPart,
  type WirePanel,
  type WireScene,
  type WireTimeline,
} from "./wire";

/** Rows of complex numbers, one for each frame. A single row stands for every frame. */
export class Frames {
  private readonly values: Float32Array;
  private readonly last: number;

  constructor(
    bytes: Bytes,
    private readonly width: number,
  ) {
    this.values = new Float32Array(aligned(bytes));
    this.last = width ? this.values.length / (2 * width) - 1 : 0;
  }

  /** Real and imaginary parts in turn. */
  at(row: number, start: number, count: number): Float32Array {
    const first = 2 * (Math.min(row, this.last) * this.width + start);
    return this.values.subarray(first, first + 2 * count);
  }
}

export const widthOf = (ranks: readonly number[]): number =>
  ranks.reduce((sum, rank) => sum + 2 * rank + 1, 0);

export interface Glyph extends WireGlyph {
  panel: WirePanel;
  /** Its title, after its panel's if that has one. */
  name: string;
  /** c_jm by rising j and m, in units of the drawing. */
  coefficients(row: number): Float32Array;
  /** The factor that gives their true size. */
  trueUnit(row: number): number;
}

const completed = (marks: Mark[]): Mark[] =>
  marks.map((mark) => ({ ...MARK_DEFAULTS[mark.kind], ...mark }));

/** The last index whose value does not exceed the target. */
function floorIndex(values: Float64Array, target: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= target) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A row is a frame that was sent; a long series has fewer rows than frames. */
export class Timeline {
  readonly frames: Float64Array;
  readonly positions: Float64Array;
  readonly times: Float64Array | null;

  constructor(readonly wire: WireTimeline) {
    this.frames = doubles(wire.frames);
    this.positions = doubles(wire.positions);
    this.times = wire.times && doubles(wire.times);
  }

  get last(): number {
    return this.frames.length - 1;
  }

  rowOfFrame(frame: number): number {
    return this.nearest(this.frames, frame);
  }

  rowNear(position: number): number {
    return this.nearest(this.positions, position);
  }

  rowReached(position: number): number {
    return floorIndex(this.positions, position + 1e-9);
  }

  segmentAt(row: number): Segment | undefined {
    return this.wire.segments.find((segment) => this.positions[row] <= segment.stop + 1e-9);
  }

  whyUndefined(row: number): string {
    return row === 0 && this.wire.startsDefined ? "" : (this.segmentAt(row)?.undefined ?? "");
  }

  private nearest(values: Float64Array, target: number): number {
    const row = floorIndex(values, target);
    return row < this.last && values[row + 1] - target < target - values[row] ? row + 1 : row;
  }
}

export class Scene {
  readonly glyphs: Glyph[] = [];
  readonly timeline: Timeline | null;
  readonly marks: Mark[];
  readonly legend: WireLegendPart[];
  /** The cells of an overview, and its bars. */
  readonly tiles: TargetMark[];
  readonly bars: TargetMark[];

  constructor(readonly wire: WireScene) {
    this.timeline = wire.timeline && new Timeline(wire.timeline);
    this.marks = completed(wire.marks);
    this.legend = wire.legend.map((part) => ({ ...part, marks: completed(part.marks) }));
    const targets = this.marks.filter((mark) => mark.kind === "TargetMark");
    this.tiles = targets.filter((target) => target.linearity === null);
    this.bars = targets.filter((target) => target.linearity !== null);
    for (const panel of wire.panels) {
      const frames = new Frames(panel.data, widthOf(panel.glyphs.flatMap((glyph) => glyph.ranks)));
      const gains = panel.gains && doubles(panel.gains);
      let next = 0;
      for (const glyph of panel.glyphs) {
        const [start, count] = [next, widthOf(glyph.ranks)];
        next += count;
        this.glyphs.push({
          ...glyph,
          panel,
          name: `${panel.title} ${glyph.title}`.trim(),
          coefficients: (row) => frames.at(row, start, count),
          trueUnit: (row) => glyph.unit * (gains?.[row] ?? 1),
        });
      }
    }
  }

  /** The factor by which this frame was divided to make it visible. */
  gainAt(row: number): number {
    const first = this.glyphs[0];
    return first ? first.trueUnit(row) / first.unit : 1;
  }
}

const decoded = new WeakMap<WireScene, Scene>();

export function sceneOf(wire: WireScene): Scene {
  const scene = decoded.get(wire) ?? new Scene(wire);
  decoded.set(wire, scene);
  return scene;
}

export function norm(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index] ** 2;
  return Math.sqrt(sum);
}
