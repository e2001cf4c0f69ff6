/** Droplets and beads at given places, with rings for the empty ones. */
import type { Matrix3 } from "three";
import { cameraMatrix, turnMatrix } from "../maths/rotation";
import { type Glyph, norm } from "../model/scene";
import type { Shown } from "../model/shown";
import type { State } from "../model/types";
import { drawWithoutWebGL } from "./fallback";
import type { Droplet, Job } from "./job";
import type { Pen } from "./pen";
import type { Rect } from "./rect";
import { drawWithWebGL } from "./webgl";

export interface Quality {
  /** Rendered pixels for each CSS pixel. */
  density: number;
  triangles: number;
  /** Whether a finer picture follows once the view is at rest. */
  isMoving?: boolean;
}

/** A glyph at its place on the canvas. */
export interface Placed {
  glyph: Glyph;
  x: number;
  y: number;
  /** Pixels for a radius of 1. */
  scale: number;
  /** The radius of the ring that marks it as empty. */
  ring: number;
  isSheer?: boolean;
}

const LONGEST_SIDE = 4096;
const RAMPS = ["correlation", "connected"];

/** For what stands still, and for what turns. */
export function camerasOf(state: State, view: Shown): [Matrix3, Matrix3] {
  const camera = cameraMatrix(state.azimuth, state.elevation);
  return [camera, camera.clone().multiply(turnMatrix(view.angles))];
}

/** Returns whether WebGL did it. */
export function paintGlyphs(
  pen: Pen,
  state: State,
  view: Shown,
  placed: Placed[],
  rect: Rect,
  quality: Quality,
): boolean {
  const density = Math.min(quality.density, LONGEST_SIDE / Math.max(rect.width, rect.height));
  const cameras = camerasOf(state, view);
  const droplets: Droplet[] = [];
  for (const { glyph, x, y, scale, ring, isSheer } of placed) {
    const coefficients = glyph.coefficients(view.row);
    const size = glyph.bead ? glyph.radius : norm(coefficients);
    if (size * state.scale < 1e-6) {
      if (ring) pen.disc(x, y, ring, "paper", "muted");
      continue;
    }
    if (size * scale < 4 && ring) pen.disc(x, y, 1, "muted", "muted");
    if (size * scale < 0.5) continue;
    droplets.push({
      x: (x - rect.x) * density,
      y: (y - rect.y) * density,
      scale: (glyph.bead || 1) * scale * density,
      radius: Math.min(glyph.radius, size) * scale * density,
      ranks: glyph.ranks,
      // A bead has one size, so the scale strengthens its colours instead.
      coefficients: glyph.bead ? coefficients.map((value) => value * state.scale) : coefficients,
      turns: glyph.panel.turns,
      ramp: RAMPS.indexOf(glyph.ramp),
      opacity: isSheer ? state._style.sheerOpacity : 1,
    });
  }
  const [width, height] = [rect.width, rect.height].map((side) => Math.ceil(side * density));
  if (droplets.length === 0 || width < 1 || height < 1) return true;
  const { lighting, palettes, ramps, beadShading } = state._style;
  const job: Job = {
    droplets,
    width,
    height,
    cameras,
    wheel: palettes[state.palette],
    ramps: RAMPS.map((name) => ramps[state.palette][name]),
    lighting,
    beadShading,
    budget: quality.triangles,
  };
  const image = drawWithWebGL(job);
  pen.context.drawImage(
    image ?? drawWithoutWebGL(job),
    rect.x,
    rect.y,
    width / density,
    height / density,
  );
  return image !== null;
}

/** Items as large as a rectangle allows, one below the other, on a common scale. */
export function enlarged(glyphs: Glyph[], rect: Rect, labelRoom: number, row?: number): Placed[] {
  const height = rect.height / glyphs.length;
  const sizes = glyphs.map((glyph) =>
    glyph.bead || row === undefined
      ? glyph.radius
      : Math.min(glyph.radius, 0.75 * norm(glyph.coefficients(row))),
  );
  const scale = (Math.min(rect.width, height - labelRoom) / 2 - 8) / (Math.max(...sizes) || 1);
  const x = rect.x + rect.width / 2;
  return glyphs.map((glyph, index) => ({
    glyph,
    x,
    y: rect.y + (index + 0.5) * height - labelRoom / 3,
    scale,
    ring: 4,
  }));
}
