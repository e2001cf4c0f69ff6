/** Marks, drawn with a pen. dropswidget/_export/stills/painter.py does the same for stills. */
import type { Matrix3 } from "three";
import { clamp, roundBelow, short } from "../maths/numbers";
import { reachAlong } from "../maths/outline";
import { allOf, numberOf, rowOf, upTo } from "../model/rows";
import type { Shown } from "../model/shown";
import type { State } from "../model/types";
import type {
  BoxMark,
  DotMark,
  FieldMark,
  LineMark,
  Mark,
  RulerMark,
  SwatchMark,
  TargetMark,
  TextMark,
} from "../model/wire";
import { phaseColour } from "./colours";
import { fieldImage, sideFor, signedColours } from "./field";
import { camerasOf, type Quality } from "./glyphs";
import type { Pen } from "./pen";
import { type Plane, rectOf } from "./rect";

const FLAT = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const VARIANTS = { plain: "", bold: "600", italic: "italic" } as const;

function flag(state: State, name: string): boolean {
  const isTilted = Boolean(state.rotate_x || state.rotate_y);
  if (name === "is_turned") return isTilted || Boolean(state.rotate_z);
  return name === "is_tilted" ? isTilted : Boolean(state[name as keyof State]);
}

export const isDrawn = ({ when, unless, zooms }: Mark, state: State, unit: number): boolean =>
  unit >= zooms[0] &&
  unit < zooms[1] &&
  (!when || flag(state, when)) &&
  !(unless && flag(state, unless));

/** Draws every kind of mark but the droplets themselves. */
export class MarkPainter {
  private readonly cameras: [Matrix3, Matrix3];
  /** A line around the droplets is drawn in two halves, and projected once. */
  private readonly projected = new Map<Mark, Float32Array>();

  constructor(
    private readonly pen: Pen,
    private readonly state: State,
    private readonly view: Shown,
    private readonly plane: Plane,
    private readonly quality: Quality,
    /** Pixels for one unit of the scene, which a ruler in the legend measures. */
    private readonly sceneUnit = plane.unit,
  ) {
    this.cameras = camerasOf(state, view);
  }

  /** `isNear` picks the half of a line that runs around the droplets. */
  paint(mark: Mark, isNear: boolean): void {
    const { context } = this.pen;
    if (mark.opacity < 1) context.globalAlpha = mark.opacity;
    if (mark.kind === "TextMark") this.text(mark);
    else if (mark.kind === "LineMark") this.line(mark, isNear);
    else if (mark.kind === "BoxMark") this.boxes(mark);
    else if (mark.kind === "DotMark") this.dot(mark);
    else if (mark.kind === "FieldMark") this.field(mark);
    else if (mark.kind === "SwatchMark") this.swatch(mark);
    else if (mark.kind === "RulerMark") this.ruler(mark);
    else if (mark.kind === "TargetMark") this.target(mark);
    if (mark.opacity < 1) context.globalAlpha = 1;
  }

  private pixels([length, least, most]: number[]): number {
    return clamp(Math.round(2 * length * this.plane.unit) / 2, least, most);
  }

  /** Pixels right, down and towards the viewer from the mark's place, for each point in turn. */
  private seen(mark: Mark, points: Float32Array): Float32Array {
    const m = mark.space === "flat" ? FLAT : this.cameras[Number(mark.space === "turned")].elements;
    const unit = this.plane.unit * (mark.grows ? this.state.scale : 1);
    const out = new Float32Array(points.length);
    for (let i = 0; i < points.length; i += 3) {
      const x = points[i] * unit;
      const y = points[i + 1] * unit;
      const z = points[i + 2] * unit;
      out[i] = m[0] * x + m[3] * y + m[6] * z;
      out[i + 1] = -(m[1] * x + m[4] * y + m[7] * z);
      out[i + 2] = m[2] * x + m[5] * y + m[8] * z;
    }
    return out;
  }

  private place(mark: Mark): [number, number] {
    return [this.plane.x(mark.at[0]), this.plane.y(mark.at[1])];
  }

  private offset(mark: DotMark | TextMark): ArrayLike<number> {
    return mark.point ? this.seen(mark, rowOf(mark.point, this.view.row)) : [0, 0];
  }

  private line(mark: LineMark, isNear: boolean): void {
    const own = { now: rowOf, past: upTo, all: allOf }[mark.through](mark.points, this.view.row);
    const [p, [x, y]] = [this.projected.get(mark) ?? this.seen(mark, own), this.place(mark)];
    this.projected.set(mark, p);
    if (mark.has_head) {
      this.pen.arrow(x + p[0], y + p[1], p[3] - p[0], p[4] - p[1], mark.width, mark.colour);
      return;
    }
    const { context } = this.pen;
    context.beginPath();
    let [isDown, last] = [false, 0];
    for (let i = 3; i < p.length; i += 3) {
      const depth = p[i - 1] + p[i + 2];
      if (Number.isNaN(depth) || (mark.level === "around" && depth >= 0 !== isNear)) {
        isDown = false;
        continue;
      }
      if (!isDown) context.moveTo(x + p[i - 3], y + p[i - 2]);
      // A long series has more points than a smooth line needs. The ends of each part stay.
      const step = Math.abs(p[i] - p[last]) + Math.abs(p[i + 1] - p[last + 1]);
      if (isDown && step < 4 && depth * (p[i + 2] + p[i + 5]) > 0) continue;
      context.lineTo(x + p[i], y + p[i + 1]);
      isDown = true;
      last = i;
    }
    this.pen.stroke(mark.colour, mark.width);
  }

  private boxes(mark: BoxMark): void {
    const { pen, view } = this;
    const [boxes, shades] = [rowOf(mark.boxes, view.row), mark.shades];
    const opacities = shades && rowOf(shades, view.row);
    pen.context.fillStyle = pen.theme[mark.colour];
    for (let index = 0; 4 * index < boxes.length; index++) {
      if (opacities && opacities[index] < 0.01) continue;
      if (opacities) pen.context.globalAlpha = mark.opacity * opacities[index];
      const rect = rectOf(this.plane, mark.at, boxes, 4 * index);
      if (mark.corner) pen.box(rect, mark.colour, Math.min(mark.corner, rect.height / 8));
      else pen.context.fillRect(rect.x, rect.y, rect.width, rect.height);
    }
    pen.context.globalAlpha = 1;
  }

  private dot(mark: DotMark): void {
    const [[x, y], offset] = [this.place(mark), this.offset(mark)];
    const radius = this.pixels(mark.radius) * (mark.grows ? this.state.scale : 1);
    this.pen.disc(x + offset[0], y + offset[1], radius, mark.colour, mark.edge);
  }

  private text(mark: TextMark): void {
    const { state, view, plane } = this;
    const [size, offset] = [this.pixels(mark.size), this.offset(mark)];
    const length = Math.hypot(offset[0], offset[1]);
    if (Number.isNaN(length)) return;
    const outward = length > 4 ? [offset[0] / length, offset[1] / length] : [-0.9, 0.9];
    let [x, y] = this.place(mark).map((at, i) => at + offset[i] + outward[i] * mark.beyond);
    if (mark.follows.length) {
      const glyphs = mark.follows.map((index) => view.scene.glyphs[index]);
      const [glyph] = glyphs;
      const camera = this.cameras[Number(glyph.panel.turns)].elements;
      const down = [-camera[1], -camera[4], -camera[7]];
      const depths = glyphs.map((one) => reachAlong(one.ranks, one.coefficients(view.row), down));
      const depth = Math.max(...depths) * state.scale;
      y = Math.min(y, plane.y(glyph.y) + Math.max(depth * plane.unit, 4) + mark.gap + size / 2);
    }
    const value = mark.value && numberOf(mark.value, view.row) / (mark.per_scale ? state.scale : 1);
    const text = value === null ? mark.text : mark.text.replace("{}", short(value, mark.digits));
    this.pen.text(text, x, y, size, {
      room: mark.room === null ? undefined : mark.room * plane.unit,
      colour: mark.colour,
      align: mark.align,
      halo: mark.halo,
      variant: VARIANTS[mark.style],
    });
  }

  private get signedColours(): number[][] {
    return signedColours(this.state._style.palettes[this.state.palette], this.pen.theme.paper);
  }

  private field(mark: FieldMark): void {
    const { half } = mark;
    const { context } = this.pen;
    const { x, y, width, height } = rectOf(this.plane, mark.at, [-half, -half, half, half]);
    const side = sideFor(mark, width * context.getTransform().a, Boolean(this.quality.isMoving));
    const image = fieldImage(mark, this.view.row, side, this.state.scale, this.signedColours);
    context.drawImage(image, x, y, width, height);
  }

  private swatch(mark: SwatchMark): void {
    const { pen, state } = this;
    const [across, up] = mark.extent;
    const rect = rectOf(this.plane, mark.at, [-across, -up, across, up]);
    if (mark.ramp === "phase") {
      this.ring(...this.place(mark), rect.width / 2);
      return;
    }
    if (mark.ramp === "positive" || mark.ramp === "negative") {
      pen.context.fillStyle = `rgb(${this.signedColours[mark.ramp === "positive" ? 2 : 0]})`;
      pen.context.fillRect(rect.x, rect.y, rect.width, rect.height);
      return;
    }
    const bytes =
      mark.ramp === "wigner"
        ? this.signedColours.flat()
        : state._style.ramps[state.palette][mark.ramp];
    const colours = bytes
      ? [0, 3, 6].map((first) => `rgb(${bytes.slice(first, first + 3)})`)
      : [pen.theme.band, pen.theme.shade];
    pen.gradient(rect, colours);
  }

  private ring(x: number, y: number, radius: number): void {
    const { pen, state } = this;
    const { context } = pen;
    const wheel = state._style.palettes[state.palette];
    context.beginPath();
    context.arc(x, y, radius - 5, 0, 2 * Math.PI);
    context.strokeStyle = pen.remembered(`wheel ${x} ${y} ${state.palette}`, () => {
      const gradient = context.createConicGradient(0, x, y);
      const steps = wheel.length / 3;
      for (let step = 0; step <= steps; step++) {
        // A canvas turns clockwise, and the phase counter-clockwise.
        const colour = phaseColour(wheel, (-2 * Math.PI * step) / steps).map(Math.round);
        gradient.addColorStop(step / steps, `rgb(${colour})`);
      }
      return gradient;
    });
    context.lineWidth = 10;
    context.stroke();
  }

  private ruler(mark: RulerMark): void {
    const { pen, state, view } = this;
    const [x, y] = this.place(mark);
    const perPixel = numberOf(mark.per_unit, view.row) / (this.sceneUnit * state.scale);
    const value = roundBelow(70 * perPixel);
    const half = value / perPixel / 2;
    const ends = [x - half, x + half].map((end) => [end, y - 3, end, y + 3]);
    pen.lines([[x - half, y, x + half, y], ...ends], mark.colour, 1.2);
    pen.text(mark.text.replace("{}", short(value)), x, y + 14, 11, { colour: "muted" });
  }

  /** A cell is framed while its spins are picked. */
  private target({ at, box, spins }: TargetMark): void {
    if (spins.length && spins.every((spin) => this.state.picked?.includes(spin)))
      this.pen.frame(rectOf(this.plane, at, box), "accent");
  }
}
