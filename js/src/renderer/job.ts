/** What either droplet renderer is asked to draw. Lengths are in pixels of the target. */
import type { Matrix3 } from "three";
import type { Lighting } from "../model/wire";

export interface Droplet {
  x: number;
  y: number;
  /** The size of |f| = 1, or the radius of a bead. */
  scale: number;
  /** Roughly its largest radius. */
  radius: number;
  ranks: readonly number[];
  coefficients: ArrayLike<number>;
  turns: boolean;
  /** Which of the ramps colours it as a bead; -1 for a droplet. */
  ramp: number;
  opacity: number;
}

export interface Job {
  droplets: Droplet[];
  width: number;
  height: number;
  /** For droplets that stand still, and for those that turn. */
  cameras: [Matrix3, Matrix3];
  wheel: number[];
  ramps: number[][];
  lighting: Lighting;
  beadShading: number;
  /** The most triangles to spend. */
  budget: number;
}

const RING_COUNTS = [6, 8, 12, 16, 24, 32, 48, 64, 80, 96, 128, 192, 256, 320, 408];

export const topRank = (droplet: Droplet): number => droplet.ranks[droplet.ranks.length - 1];

/** Circles of latitude for each droplet: enough for a smooth outline, within the budget. */
export function ringsFor(job: Job): number[] {
  const wanted = job.droplets.map((droplet) => {
    const rank = Math.max(topRank(droplet), droplet.ramp < 0 ? 0 : 2);
    const most = Math.max(192, Math.min(5 * rank, 320));
    return Math.min(2 * Math.sqrt(droplet.radius * (rank ** 2 + 1)), most);
  });
  const triangles = wanted.reduce((sum, rings) => sum + 4 * rings ** 2, 0);
  const share = Math.min(1, Math.sqrt(job.budget / triangles));
  return wanted.map((rings, index) => {
    const least = Math.max(rings * share * 0.85, 2 * topRank(job.droplets[index]) + 2);
    return RING_COUNTS.find((count) => count >= least) ?? 408;
  });
}

/** The poles are avoided: the azimuthal derivative divides by sin θ. */
export const latitude = (ring: number, rings: number): number =>
  1e-4 + (ring / rings) * (Math.PI - 2e-4);
