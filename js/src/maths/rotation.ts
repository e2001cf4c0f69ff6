/** Active, right-handed rotations about x, then y, then z. */
import { Euler, MathUtils, Matrix3, Matrix4 } from "three";

export type Angles = readonly [x: number, y: number, z: number];

export function turnMatrix(degrees: Angles): Matrix3 {
  const [x, y, z] = degrees.map(MathUtils.degToRad);
  // three.js names the order of the matrix product, so "ZYX" applies x first.
  const turn = new Matrix4().makeRotationFromEuler(new Euler(x, y, z, "ZYX"));
  return new Matrix3().setFromMatrix4(turn);
}

/** Rows: right, up, and towards the viewer. */
export function cameraMatrix(azimuth: number, elevation: number): Matrix3 {
  const [a, e] = [azimuth, elevation].map(MathUtils.degToRad);
  const [sinA, cosA, sinE, cosE] = [Math.sin(a), Math.cos(a), Math.sin(e), Math.cos(e)];
  // biome-ignore format: a matrix reads best in rows
  return new Matrix3(
    -sinA, cosA, 0,
    -sinE * cosA, -sinE * sinA, cosE,
    cosE * cosA, cosE * sinA, sinE,
  );
}

/** -i J_axis applied to complex coefficients with rising m. */
function generate(axis: number, j: number, c: Float64Array): Float64Array {
  const out = new Float64Array(c.length);
  for (let m = -j; m <= j; m++) {
    const at = 2 * (m + j);
    const [up, down] = [m - 1, m + 1].map((from) => {
      const weight = Math.abs(from) > j ? 0 : Math.sqrt(j * (j + 1) - m * from) / 2;
      return weight ? [weight * c[2 * (from + j)], weight * c[2 * (from + j) + 1]] : [0, 0];
    });
    if (axis === 0) out.set([up[1] + down[1], -up[0] - down[0]], at);
    else if (axis === 1) out.set([down[0] - up[0], down[1] - up[1]], at);
    else out.set([m * c[at + 1], -m * c[at]], at);
  }
  return out;
}

/** The coefficients of one rank after the rotation: exp(-i α J) by short Taylor steps. */
export function turnRank(
  j: number,
  coefficients: ArrayLike<number>,
  degrees: Angles,
): Float64Array {
  const result = Float64Array.from(coefficients);
  degrees.forEach((degree, axis) => {
    const angle = MathUtils.degToRad(degree % 360);
    const steps = Math.ceil((Math.abs(angle) * j) / 4);
    for (let step = 0; step < steps; step++) {
      let term: Float64Array = result.slice();
      for (let power = 1; power <= 28; power++) {
        term = generate(axis, j, term).map((value) => (value * angle) / steps / power);
        for (let index = 0; index < term.length; index++) result[index] += term[index];
      }
    }
  });
  return result;
}

const unitaries = new Map<number, { key: string; columns: Float64Array[] }>();

/** One spin's rotation, column by column, with its levels from the highest m down. */
function unitaryOf(levels: number, degrees: Angles): Float64Array[] {
  const known = unitaries.get(levels);
  if (known?.key === `${degrees}`) return known.columns;
  const columns = Array.from({ length: levels }, (_, column) => {
    const unit = new Float64Array(2 * levels);
    unit[2 * (levels - 1 - column)] = 1;
    const rising = turnRank((levels - 1) / 2, unit, degrees);
    return rising.map((_, index) => rising[2 * (levels - 1 - (index >> 1)) + (index & 1)]);
  });
  unitaries.set(levels, { key: `${degrees}`, columns });
  return columns;
}

/** A ket of spins with so many levels each, after all have turned. Its global phase is arbitrary. */
export function turnedKet(ket: ArrayLike<number>, levels: number[], degrees: Angles): Float64Array {
  let values = Float64Array.from(ket);
  if (!degrees.some(Boolean)) return values;
  if (levels.length === 1) {
    const flipped = (from: Float64Array) =>
      from.map((_, index) => from[from.length - 2 - (index & ~1) + (index & 1)]);
    return flipped(turnRank((levels[0] - 1) / 2, flipped(values), degrees));
  }
  let stride = values.length;
  for (const count of levels) {
    const [columns, next] = [unitaryOf(count, degrees), new Float64Array(values.length)];
    stride /= count;
    for (let at = 0; at < values.length; at += 2) {
      const level = Math.floor(at / stride) % count;
      for (let row = 0; row < count; row++) {
        const [re, im] = [columns[level][2 * row], columns[level][2 * row + 1]];
        next[at + (row - level) * stride] += re * values[at] - im * values[at + 1];
        next[at + (row - level) * stride + 1] += re * values[at + 1] + im * values[at];
      }
    }
    values = next;
  }
  return values;
}
