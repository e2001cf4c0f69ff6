/** A droplet of many ranks, summed at each vertex of its mesh. */
import { polarTable, slotsUpTo, writeWaves } from "../maths/harmonics";
import { type Droplet, latitude, topRank } from "./job";

/** An order that adds less than this share of the largest radius is passed over. */
const UNSEEN = 2e-4;
const MOST_TABLES = 6;

const tables = new Map<string, Float32Array[]>();

/** For each ring of the northern half. The southern half mirrors it. */
function polarTables(rank: number, rings: number): Float32Array[] {
  const key = `${rank} ${rings}`;
  const found =
    tables.get(key) ??
    Array.from({ length: rings / 2 + 1 }, (_, ring) =>
      Float32Array.from(polarTable(rank, latitude(ring, rings))),
    );
  if (tables.size >= MOST_TABLES && !tables.has(key)) tables.clear();
  tables.set(key, found);
  return found;
}

/** For each m: A and B of the real or the imaginary part, and their slopes along θ. */
function sumRanks(
  polar: Float32Array,
  waves: Float32Array,
  part: number,
  isSouth: boolean,
  out: Float64Array,
): void {
  out.fill(0);
  for (let j = 0, slot = 0; slot < waves.length; j++) {
    for (let m = 0; m <= j; m++, slot += 4) {
      const sign = isSouth && (j + m) & 1 ? -1 : 1;
      const [value, slope] = [sign * polar[slot], (isSouth ? -sign : sign) * polar[slot + 1]];
      out[4 * m] += value * waves[slot + part];
      out[4 * m + 1] += value * waves[slot + 2 + part];
      out[4 * m + 2] += slope * waves[slot + part];
      out[4 * m + 3] += slope * waves[slot + 2 + part];
    }
  }
}

/** Adds the orders of one ring. The sectors at φ and -φ share their products. */
function sumOrders(sums: Float64Array, turns: Float64Array, least: number, out: Float32Array) {
  const sectors = turns.length / 2;
  for (let m = 0; 4 * m < sums.length; m++) {
    const [a, b, c, d] = [sums[4 * m], sums[4 * m + 1], sums[4 * m + 2], sums[4 * m + 3]];
    if (Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d) <= least) continue;
    for (let sector = 0, turn = 0; 2 * sector <= sectors; sector++) {
      const cos = turns[2 * turn];
      const sin = turns[2 * turn + 1];
      turn += turn + m < sectors ? m : m - sectors;
      const here = 8 * sector;
      out[here] += a * cos + b * sin;
      out[here + 2] += c * cos + d * sin;
      out[here + 4] += m * (b * cos - a * sin);
      if (sector === 0 || 2 * sector === sectors) continue;
      const there = 8 * sectors - here;
      out[there] += a * cos - b * sin;
      out[there + 2] += c * cos - d * sin;
      out[there + 4] += m * (b * cos + a * sin);
    }
  }
}

/** Eight zeroed numbers a vertex get f, df/dθ and df/dφ, each as real and imaginary part. */
export function writeGrid(droplet: Droplet, rings: number, out: Float32Array): void {
  const top = topRank(droplet);
  const waves = new Float32Array(4 * slotsUpTo(top));
  writeWaves(droplet.ranks, droplet.coefficients, waves);
  const least = (UNSEEN * droplet.radius) / droplet.scale;
  const turns = new Float64Array(4 * rings).map((_, index) =>
    (index & 1 ? Math.sin : Math.cos)(((index >> 1) * Math.PI) / rings),
  );
  const [polar, sums] = [polarTables(top, rings), new Float64Array(4 * (top + 1))];
  const isComplex = waves.some((value, index) => index & 1 && Math.abs(value) > least / 100);
  for (let ring = 0; ring <= rings; ring++) {
    for (const part of isComplex ? [0, 1] : [0]) {
      sumRanks(polar[Math.min(ring, rings - ring)], waves, part, 2 * ring > rings, sums);
      sumOrders(sums, turns, least, out.subarray(16 * rings * ring + part));
    }
  }
}
