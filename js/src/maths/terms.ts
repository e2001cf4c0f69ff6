/** Cartesian product operators, turned and named. */
import type { Sector } from "../model/wire";
import { type Angles, turnMatrix, turnRank } from "./rotation";

export const sectorSize = (sector: Sector): number =>
  sector.ranks.reduce((size, rank) => size * (2 * rank + 1), 1);

/** Each factor turns on its own: x, y, z like a vector, and higher ranks like harmonics. */
export function turnedSector(
  sector: Sector,
  prefactors: ArrayLike<number>,
  angles: Angles,
): Float64Array {
  const values = Float64Array.from(prefactors);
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

/** Of the term at this place in its sector: each factor's symbol, subscript and what follows. */
export function factorsOf(sector: Sector, index: number, isPauli: boolean) {
  const factors: [string, string, string][] = [];
  let rest = index;
  for (let axis = sector.spins.length - 1; axis >= 0; axis--) {
    const [spin, rank] = [sector.spins[axis], sector.ranks[axis]];
    const digit = rest % (2 * rank + 1);
    rest = (rest - digit) / (2 * rank + 1);
    if (rank > 1) factors.unshift(["T", `${spin}`, `(${rank},${digit - rank})`]);
    else factors.unshift(isPauli ? ["XYZ"[digit], `${spin}`, ""] : ["I", spin + "xyz"[digit], ""]);
  }
  if (factors.length === 0) factors.push(["Id", "", ""]);
  return factors;
}

/** Single precision leaves errors of about this share. */
export const NOISE = 1e-6;
