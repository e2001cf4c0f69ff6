/** An oscillator's Wigner function from its terms. dropswidget/_drops/phase_space.py explains them. */

/** ψ_a(√2 x): place after place, and at each by rising a. */
function eigenfunctions(count: number, places: ArrayLike<number>): Float64Array {
  const found = new Float64Array(count * places.length);
  for (let index = 0; index < places.length; index++) {
    const x = places[index];
    let [before, value] = [0, Math.exp(-x * x) / Math.PI ** 0.25];
    for (let a = 1; a <= count; a++) {
      found[index * count + a - 1] = value;
      const next = (2 * x * value - Math.sqrt(a - 1) * before) / Math.sqrt(a);
      before = value;
      value = next;
    }
  }
  return found;
}

/** One row for each p, and in it one value for each x. */
export function wignerValues(
  terms: ArrayLike<number>,
  xs: ArrayLike<number>,
  ps: ArrayLike<number>,
): Float32Array {
  const count = Math.floor(Math.sqrt(2 * terms.length));
  const [alongX, alongP] = [eigenfunctions(count, xs), eigenfunctions(count, ps)];
  const [values, sums] = [new Float32Array(xs.length * ps.length), new Float64Array(count)];
  for (let row = 0; row < ps.length; row++) {
    sums.fill(0);
    for (let quanta = 0, term = 0; quanta < count; quanta++) {
      const first = row * count + quanta;
      for (let a = 0; a <= quanta; a++) sums[a] += terms[term++] * alongP[first - a];
    }
    for (let column = 0, at = 0; column < xs.length; column++) {
      let sum = 0;
      for (let a = 0; a < count; a++) sum += sums[a] * alongX[at++];
      values[row * xs.length + column] = sum;
    }
  }
  return values;
}
