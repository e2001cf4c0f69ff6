/** The parts of the picture that can be pointed at: droplets, cells, bars and oscillators. */
import type { Glyph, Scene } from "../model/scene";
import type { State } from "../model/types";
import type { FieldMark, TargetMark } from "../model/wire";
import { type Rect, rectOf } from "../renderer/rect";
import type { Viewport } from "../renderer/viewport";

export interface Target {
  key: string;
  name: string;
  glyphs: Glyph[];
  tile?: TargetMark;
  bar?: TargetMark;
  field?: FieldMark;
  rect(viewport: Viewport): Rect;
}

const LEAST_RADIUS = 12;

function aroundGlyph(glyph: Glyph, state: State, viewport: Viewport): Rect {
  const scale = glyph.bead ? 1 : state.scale;
  const radius = Math.max(glyph.radius * scale * viewport.unit, LEAST_RADIUS);
  const [x, y] = [viewport.x(glyph.x) - radius, viewport.y(glyph.y) - radius];
  return { x, y, width: 2 * radius, height: 2 * radius };
}

export function targetsOf(scene: Scene, state: State): Target[] {
  const tiled = new Set(scene.tiles.flatMap((tile) => tile.glyphs));
  const loose = scene.glyphs.filter(
    (glyph, index) => glyph.placed && !glyph.isPale && !tiled.has(index),
  );
  const fields = scene.marks.filter((mark) => mark.kind === "FieldMark");
  return [
    ...fields.map((field) => {
      const { at, half, name } = field;
      const rect = (viewport: Viewport) => rectOf(viewport, at, [-half, -half, half, half]);
      return { key: name, name, glyphs: [], field, rect };
    }),
    ...loose.map((glyph) => ({
      key: glyph.key,
      name: `Droplet ${glyph.name}`,
      glyphs: [glyph],
      rect: (viewport: Viewport) => aroundGlyph(glyph, state, viewport),
    })),
    ...scene.tiles.map((tile) => {
      const glyphs = tile.glyphs.map((index) => scene.glyphs[index]);
      const rect = (viewport: Viewport) => rectOf(viewport, tile.at, tile.box);
      return { key: glyphs[0].key, name: `Droplet ${glyphs[0].name}`, glyphs, tile, rect };
    }),
    ...scene.bars.map((bar) => ({
      key: `bar ${bar.linearity}`,
      name: `Droplets on ${bar.linearity} spin${bar.linearity === 1 ? "" : "s"}`,
      glyphs: [],
      bar,
      rect: (viewport: Viewport) => rectOf(viewport, bar.at, bar.box),
    })),
  ];
}

const centre = (rect: Rect) => [rect.x + rect.width / 2, rect.y + rect.height / 2];

/** Of overlapping targets, the one whose centre is nearest for its size. */
export function indexAt(targets: Target[], viewport: Viewport, x: number, y: number): number {
  let [found, least] = [-1, 1];
  targets.forEach((target, index) => {
    const rect = target.rect(viewport);
    const [cx, cy] = centre(rect);
    const [u, v] = [(2 * Math.abs(x - cx)) / rect.width, (2 * Math.abs(y - cy)) / rect.height];
    const share = target.tile || target.bar || target.field ? Math.max(u, v) : Math.hypot(u, v);
    if (share <= least) [found, least] = [index, share];
  });
  return found;
}

/** The nearest target above (-1) or below (1), preferring the same column. */
export function indexBeyond(
  targets: Target[],
  viewport: Viewport,
  from: number,
  sign: number,
): number {
  const [x, y] = centre(targets[from].rect(viewport));
  let [found, least] = [-1, Number.POSITIVE_INFINITY];
  targets.forEach((target, index) => {
    const [cx, cy] = centre(target.rect(viewport));
    const distance = Math.abs(cy - y) + 2 * Math.abs(cx - x);
    if (sign * (cy - y) > 2 && distance < least) [found, least] = [index, distance];
  });
  return found;
}
