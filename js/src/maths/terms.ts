/** Cartesian product operators, turned and named. */
import type { Sector } from "../model/wire";
import { type Angles, turnMatrix, turnRank } from "./rotation";

export interface Term {
  name: string;
  re: number;
  im: number;
  /** Its prefactor relative to the usual 2^(g-1), by which terms are ranked. */
  size: number;
}

export const sectorSize = (sector: Sector): number =>
  sector.ranks.reduce((size, rank) => size * (2 * rank + 1), 1);

/** Each factor turns on its own: x, y, z like a vector, and higher ranks like harmonics. */
function turned(sector: Sector, prefactors: ArrayLike<number>, angles: Angles): Float64Array {
  const values = Float64Array.from(prefactors);
  if (!angles.some(Boolean)) return values;
  const matrix = turnMatrix(angles).elements;
  const turnVector = (v: Float64Array) =>
    v.map((_, i) =>
      [0, 1, 2].reduce((sum, k) => sum + matrix[3 * k + (i >> 1)] * v[2 * k + (i & 1)], 0),
    );
  let stride = values.length;
  for (const rank of sector.ranks) {
    const [block, width] = [stride, 2 * rank + 1];
    stride /= width;
    for (let start = 0; start < values.length; start += block) {
      for (let first = start; first < start + stride; first += 2) {
        const place = (i: number) => first + (i >> 1) * stride + (i & 1);
        const line = new Float64Array(2 * width).map((_, i) => values[place(i)]);
        (rank === 1 ? turnVector(line) : turnRank(rank, line, angles)).forEach((value, i) => {
          values[place(i)] = value;
        });
      }
    }
  }
  return values;
}

function nameOf(sector: Sector, index: number): string {
  const factors: string[] = [];
  let rest = index;
  for (let axis = sector.spins.length - 1; axis >= 0; axis--) {
    const [spin, rank] = [sector.spins[axis], sector.ranks[axis]];
    const digit = rest % (2 * rank + 1);
    rest = (rest - digit) / (2 * rank + 1);
    factors.unshift(rank === 1 ? `I${spin}${"xyz"[digit]}` : `T${spin}(${rank},${digit - rank})`);
  }
  return factors.join(" ") || "Id";
}

/** Single precision leaves errors of about this share. */
export const NOISE = 1e-6;

export function termsOf(sector: Sector, prefactors: ArrayLike<number>, angles: Angles): Term[] {
  const values = turned(sector, prefactors, angles).map((v) =>
    Math.abs(v) > NOISE ? v * sector.unit : 0,
  );
  const terms: Term[] = [];
  for (let index = 0; 2 * index < values.length; index++) {
    const [re, im] = [values[2 * index], values[2 * index + 1]];
    const size = Math.hypot(re, im) / 2 ** sector.spins.length;
    if (size) terms.push({ name: nameOf(sector, index), re, im, size });
  }
  return terms;
}
