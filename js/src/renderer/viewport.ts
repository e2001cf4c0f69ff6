/** Where the scene, the enlarged droplet and the legend lie on the canvas, in CSS pixels. */
import { selectedIn, shown } from "../model/shown";
import type { State } from "../model/types";
import type { WireScene } from "../model/wire";
import { enlarged } from "./glyphs";
import { legendHeight } from "./legend";
import type { Rect } from "./rect";

const STRIP = 92;
export const NARROW = 500;
const MARGIN = 6;
const CLOSE_UP_SHARE = 0.42;
const [CLOSE_UP_HEIGHT, CLOSE_UP_SIDE] = [260, 360];
/** The scene shrinks until the enlarged droplet is this much larger, but not beyond a limit. */
const [ENLARGED, LEAST_SHARE] = [1.5, 0.55];
export const CLOSE_UP_LABEL = 30;

/** The room of the legend: beside the scene, and below it on a narrow screen. */
const gutterOf = (wire: WireScene) => wire.legendWidth;
const stripOf = (wire: WireScene) => (wire.legend.length ? STRIP : 0);

function sceneSize(wire: WireScene): [width: number, height: number, pixelsPerUnit: number] {
  const { bounds, pixelsPerUnit } = wire;
  return [bounds[2] - bounds[0], bounds[3] - bounds[1], pixelsPerUnit];
}

export function preferredWidth(state: State): number {
  const [width, height, pixels] = sceneSize(state._scene);
  const unit = state.height ? (state.height - 2 * MARGIN) / height : pixels;
  const closeUp = state.selected ? 1 / (1 - CLOSE_UP_SHARE) : 1;
  return Math.ceil((width * unit + 4 * MARGIN) * closeUp + gutterOf(state._scene));
}

export function preferredHeight(state: State, canvasWidth: number): number {
  const { wire } = shown(state).scene;
  const [width, height, pixels] = sceneSize(wire);
  const narrow = canvasWidth < NARROW;
  const room = canvasWidth - 2 * MARGIN - (narrow ? 0 : gutterOf(wire));
  const needed = height * Math.min(pixels, room / width) + 2 * MARGIN;
  return (
    state.height ??
    Math.ceil(
      narrow
        ? needed + stripOf(wire) + (state.selected ? CLOSE_UP_HEIGHT : 0)
        : Math.max(needed, legendHeight(wire.legend), state.selected ? CLOSE_UP_SIDE : 0),
    )
  );
}

export class Viewport {
  readonly scene: Rect;
  readonly legend: Rect;
  readonly closeUp: Rect | null = null;
  /** Pixels for one unit of the scene. */
  readonly unit: number;
  readonly zoom: number;
  private readonly origin: [number, number];

  constructor(
    state: State,
    readonly width: number,
    readonly height: number,
  ) {
    const narrow = width < NARROW;
    const [gutter, strip] = [gutterOf(state._scene), stripOf(state._scene)];
    const [wide, tall] = narrow ? [width, height - strip] : [width - gutter, height];
    this.scene = { x: 0, y: 0, width: wide, height: tall };
    this.legend = narrow
      ? { x: 0, y: tall, width, height: strip }
      : { x: wide, y: 0, width: gutter, height };
    const { scene } = shown(state);
    const selected = selectedIn(scene, state);
    const enlarges = selected.length > 0;
    if (enlarges && narrow) {
      this.scene.height -= Math.min(CLOSE_UP_HEIGHT, state.height ? tall / 2 : tall);
      this.closeUp = { x: 0, y: this.scene.height, width, height: tall - this.scene.height };
    } else if (enlarges) {
      const side = Math.round(Math.min(wide * CLOSE_UP_SHARE, tall));
      this.scene.width -= side;
      this.closeUp = { x: wide - side, y: 0, width: side, height: tall };
    }
    const [left, bottom, right, top] = scene.wire.bounds;
    const across = (this.scene.width - 2 * MARGIN) / (right - left);
    const fitting = Math.min(across, (this.scene.height - 2 * MARGIN) / (top - bottom));
    const closer = this.closeUp && enlarged(selected, this.closeUp, CLOSE_UP_LABEL)[0].scale;
    const smaller = closer ? Math.max(closer / ENLARGED, fitting * LEAST_SHARE) : fitting;
    this.unit = Math.max(Math.min(fitting, smaller), 1e-3) * state.zoom;
    this.zoom = state.zoom;
    this.origin = [
      this.scene.width / 2 + (state.pan[0] - (left + right) / 2) * this.unit,
      this.scene.height / 2 - (state.pan[1] - (bottom + top) / 2) * this.unit,
    ];
  }

  x(sceneX: number): number {
    return this.origin[0] + sceneX * this.unit;
  }

  y(sceneY: number): number {
    return this.origin[1] - sceneY * this.unit;
  }
}
