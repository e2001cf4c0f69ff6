/** A panel's operator in the present frame and rotation: its terms, and those of one droplet. */
import { NOISE, sectorSize, turnedSector } from "../maths/terms";
import { aligned, doubles } from "./rows";
import { Frames, type Glyph, norm } from "./scene";
import { anglesOf, type Shown } from "./shown";
import type { Bytes, Sector, WirePanel } from "./wire";

/** The prefactors of all terms of a panel, sector after sector: real and imaginary parts in turn. */
export type Prefactors = Float64Array;

export interface Placed extends Sector {
  first: number;
  count: number;
}

const layouts = new WeakMap<WirePanel, { sectors: Placed[]; frames: Frames; count: number }>();
const latest = new WeakMap<WirePanel, { key: string; values: Prefactors }>();
const decoded = new WeakMap<Bytes, Float32Array>();

/** Four numbers an entry: two indices, and a real and an imaginary part. */
export function entriesOf(bytes: Bytes): Float32Array {
  const entries = decoded.get(bytes) ?? new Float32Array(aligned(bytes));
  decoded.set(bytes, entries);
  return entries;
}

function layoutOf(panel: WirePanel) {
  let layout = layouts.get(panel);
  if (!layout) {
    let [next, sent] = [0, 0];
    const sectors = (panel.sectors ?? []).map((sector) => {
      const [first, count] = [next, sectorSize(sector)];
      next += count;
      sent += sector.unit ? count : 0;
      return { ...sector, first, count };
    });
    layout = { sectors, frames: new Frames(panel.terms, sent), count: next };
    layouts.set(panel, layout);
  }
  return layout;
}

export const sectorsOf = (panel: WirePanel): Placed[] => layoutOf(panel).sectors;

/** Turns the values in place, and clears what is below each sector's floor. */
function finish(panel: WirePanel, view: Shown, values: Prefactors, floor: (s: Placed) => number) {
  const angles = anglesOf(panel, view);
  for (const sector of sectorsOf(panel)) {
    const own = values.subarray(2 * sector.first, 2 * (sector.first + sector.count));
    if (angles.some(Boolean) && own.some(Boolean)) own.set(turnedSector(sector, own, angles));
    const least = floor(sector);
    for (let index = 0; index < own.length; index++) {
      if (Math.abs(own[index]) <= least) own[index] = 0;
    }
  }
  return values;
}

export function prefactorsOf(panel: WirePanel, view: Shown): Prefactors {
  const [key, known] = [`${view.row} ${anglesOf(panel, view)}`, latest.get(panel)];
  if (known?.key === key) return known.values;
  const { sectors, frames, count } = layoutOf(panel);
  const gain = panel.gains ? doubles(panel.gains)[view.row] : 1;
  const values = new Float64Array(2 * count);
  let next = 0;
  for (const { first, count, unit } of sectors.filter((sector) => sector.unit)) {
    frames.at(view.row, next, count).forEach((value, index) => {
      values[2 * first + index] = value * unit * gain;
    });
    next += count;
  }
  finish(panel, view, values, (sector) => NOISE * sector.unit * gain);
  latest.set(panel, { key, values });
  return values;
}

/** A droplet's own terms, if Python has said how they follow. Else all terms on its spins. */
export function prefactorsOfGlyph(glyph: Glyph, view: Shown): Prefactors {
  const { panel } = glyph;
  const values = new Float64Array(2 * layoutOf(panel).count);
  const [coefficients, unit] = [glyph.coefficients(view.row), glyph.trueUnit(view.row)];
  if (!coefficients.some(Boolean)) return values;
  if (!glyph.terms) {
    const all = prefactorsOf(panel, view);
    for (const { spins, first, count } of sectorsOf(panel)) {
      if (`${spins}` !== `${glyph.spins}`) continue;
      values.set(all.subarray(2 * first, 2 * (first + count)), 2 * first);
    }
    return values;
  }
  const entries = entriesOf(glyph.terms);
  for (let at = 0; at < entries.length; at += 4) {
    const [term, index] = [2 * entries[at], 2 * entries[at + 1]];
    const [re, im] = [unit * coefficients[index], unit * coefficients[index + 1]];
    values[term] += entries[at + 2] * re - entries[at + 3] * im;
    values[term + 1] += entries[at + 2] * im + entries[at + 3] * re;
  }
  const floor = 10 * NOISE * norm(values);
  return finish(panel, view, values, () => floor);
}

/** Row after row. It needs a panel that has its factors. */
export function matrixOf(panel: WirePanel, values: Prefactors): Float64Array {
  const { spins = [], levels = [], factors } = panel.formula ?? {};
  const size = levels.reduce((product, count) => product * count, 1);
  const matrix = new Float64Array(2 * size * size);
  const tables = (factors ?? []).map(entriesOf);
  const add = (chosen: number[], axis: number, row: number, at: number, re: number, im: number) => {
    if (axis === levels.length) {
      matrix[2 * (row * size + at)] += re;
      matrix[2 * (row * size + at) + 1] += im;
      return;
    }
    const [entries, count] = [tables[axis], levels[axis]];
    for (let k = 0; k < entries.length && entries[k] <= chosen[axis]; k += 4) {
      if (entries[k] < chosen[axis]) continue;
      const [place, a, b] = [entries[k + 1], entries[k + 2], entries[k + 3]];
      const [down, across] = [
        row * count + Math.floor(place / count),
        at * count + (place % count),
      ];
      add(chosen, axis + 1, down, across, a * re - b * im, a * im + b * re);
    }
  };
  for (const sector of sectorsOf(panel)) {
    for (let index = 0; index < sector.count; index++) {
      const [re, im] = [values[2 * (sector.first + index)], values[2 * (sector.first + index) + 1]];
      if (!re && !im) continue;
      const chosen = levels.map(() => 0);
      for (let axis = sector.spins.length - 1, rest = index; axis >= 0; axis--) {
        const rank = sector.ranks[axis];
        chosen[spins.indexOf(sector.spins[axis])] = rank * rank + (rest % (2 * rank + 1));
        rest = Math.floor(rest / (2 * rank + 1));
      }
      add(chosen, 0, 0, 0, re, im);
    }
  }
  const floor = 10 * NOISE * norm(matrix);
  return matrix.map((value) => (Math.abs(value) > floor ? value : 0));
}
