/**
 * Orthonormal Condon-Shortley harmonics, Y_jm = P_jm(θ) exp(i m φ).
 *
 * A droplet is evaluated as f = Σ P_jm(θ) (A_jm cos mφ + B_jm sin mφ) over m ≥ 0. The shader
 * sums the same two tables as `evaluate`.
 */

/** The place of (j, m ≥ 0) in a table. */
export const slot = (j: number, m: number): number => (j * (j + 1)) / 2 + m;
export const slotsUpTo = (rank: number): number => slot(rank + 1, 0);

/** Four numbers a slot: P, dP/dθ, m P / sin θ, and padding. θ must not be a pole. */
export function polarTable(rank: number, theta: number): Float64Array {
  const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
  const table = new Float64Array(4 * slotsUpTo(rank));
  const at = (j: number, m: number) => (m > j ? 0 : table[4 * slot(j, m)]);
  let diagonal = Math.sqrt(1 / (4 * Math.PI));
  for (let m = 0; m <= rank; m++) {
    table[4 * slot(m, m)] = diagonal;
    diagonal *= -Math.sqrt((2 * m + 3) / (2 * m + 2)) * sin;
    for (let j = m + 1; j <= rank; j++) {
      const rise = Math.sqrt((4 * j * j - 1) / (j * j - m * m));
      const fall = j > m + 1 ? Math.sqrt(((j - 1) ** 2 - m * m) / (4 * (j - 1) ** 2 - 1)) : 0;
      table[4 * slot(j, m)] = rise * (cos * at(j - 1, m) - fall * at(j - 2, m));
    }
  }
  for (let j = 0; j <= rank; j++) {
    for (let m = 0; m <= j; m++) {
      const above = Math.sqrt((j - m) * (j + m + 1)) * at(j, m + 1);
      const below = m ? Math.sqrt((j + m) * (j - m + 1)) * at(j, m - 1) : -above;
      table[4 * slot(j, m) + 1] = (above - below) / 2;
      table[4 * slot(j, m) + 2] = (m * at(j, m)) / sin;
    }
  }
  return table;
}

/** Write A and B (real, imaginary, real, imaginary) into zeroed slots from `start` on. */
export function writeWaves(
  ranks: readonly number[],
  coefficients: ArrayLike<number>,
  out: Float32Array | Float64Array,
  start = 0,
): void {
  let first = 0;
  for (const j of ranks) {
    for (let m = 0; m <= j; m++) {
      const [plus, minus] = [2 * (first + j + m), 2 * (first + j - m)];
      const sign = m === 0 ? 0 : m % 2 ? -1 : 1;
      const [re, im] = [sign * coefficients[minus], sign * coefficients[minus + 1]];
      const place = 4 * (start + slot(j, m));
      out[place] = coefficients[plus] + re;
      out[place + 1] = coefficients[plus + 1] + im;
      out[place + 2] = im - coefficients[plus + 1];
      out[place + 3] = coefficients[plus] - re;
    }
    first += 2 * j + 1;
  }
}

/** f on one circle of latitude: real and imaginary part at each azimuth. */
export function evaluate(
  ranks: readonly number[],
  coefficients: ArrayLike<number>,
  theta: number,
  azimuths: readonly number[],
): [number, number][] {
  const rank = Math.max(...ranks);
  const polar = polarTable(rank, theta);
  const waves = new Float64Array(polar.length);
  writeWaves(ranks, coefficients, waves);
  const byOrder = new Float64Array(4 * (rank + 1));
  for (const j of ranks) {
    for (let index = 0; index < 4 * (j + 1); index++) {
      byOrder[index] += polar[4 * slot(j, index >> 2)] * waves[4 * slot(j, 0) + index];
    }
  }
  return azimuths.map((phi) => {
    const value: [number, number] = [0, 0];
    for (let m = 0; m <= rank; m++) {
      const [cos, sin] = [Math.cos(m * phi), Math.sin(m * phi)];
      value[0] += byOrder[4 * m] * cos + byOrder[4 * m + 2] * sin;
      value[1] += byOrder[4 * m + 1] * cos + byOrder[4 * m + 3] * sin;
    }
    return value;
  });
}
