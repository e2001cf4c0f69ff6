/** How far a droplet reaches in a direction, from its values at evenly spread points. */
import { evaluate } from "./harmonics";

const POINTS = 150;
const HIGHEST_RANK = 6;

const directions = Array.from({ length: POINTS }, (_, index) => {
  const [theta, phi] = [
    Math.acos(1 - (2 * index + 1) / POINTS),
    index * Math.PI * (3 - Math.sqrt(5)),
  ];
  const sin = Math.sin(theta);
  return { theta, phi, x: sin * Math.cos(phi), y: sin * Math.sin(phi), z: Math.cos(theta) };
});
const tables: Float64Array[] = [];

/** Y_jm at each point: by point, then by m, real and imaginary part. */
function harmonicsOf(j: number): Float64Array {
  tables[j] ??= Float64Array.from(
    directions.flatMap(({ theta, phi }) =>
      Array.from({ length: 2 * j + 1 }, (_, m) => {
        const unit = new Float64Array(4 * j + 2);
        unit[2 * m] = 1;
        return evaluate([j], unit, theta, [phi])[0];
      }).flat(),
    ),
  );
  return tables[j];
}

/** Infinite for ranks whose lobes are too fine for the points. */
export function reachAlong(
  ranks: readonly number[],
  c: ArrayLike<number>,
  [x, y, z]: readonly number[],
): number {
  if (ranks.some((j) => j > HIGHEST_RANK)) return Number.POSITIVE_INFINITY;
  const harmonics = ranks.map(harmonicsOf);
  let most = 0;
  directions.forEach((point, index) => {
    const along = point.x * x + point.y * y + point.z * z;
    if (along < 0.15) return;
    let re = 0;
    let im = 0;
    let first = 0;
    for (const table of harmonics) {
      const width = table.length / POINTS;
      for (let k = 0, at = index * width; k < width; k += 2, at += 2) {
        re += c[first + k] * table[at] - c[first + k + 1] * table[at + 1];
        im += c[first + k] * table[at + 1] + c[first + k + 1] * table[at];
      }
      first += width;
    }
    most = Math.max(most, Math.sqrt(re * re + im * im) * along);
  });
  return most;
}
