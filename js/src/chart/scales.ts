/** Ranges, ticks and numbers. dropswidget/_export/stills/scales.py does the same for stills. */
import { roundBelow, short } from "../maths/numbers";
import type { Axis } from "../model/wire";
import type { Chart, Line, Range, Strip } from "./data";

export type Tick = [place: number, label: string];

const MARGIN = 0.05;
const [X_SPACE, Y_SPACE, ROW_SPACE] = [64, 30, 13];
/** The width of a digit, in pixels. */
const DIGIT = 7;

export const isZoomed = ([from, to]: Range): boolean => from > 0 || to < 1;

/** Multiples of 1, 2 or 5 times a power of ten: at most `most` steps, but at least two ticks. */
function roundTicks([low, high]: Range, most: number, leastStep = 0): Tick[] {
  const least = Math.max((high - low) / Math.max(most, 1), leastStep);
  const first = (step: number) => Math.ceil(low / step - 1e-9);
  const count = (step: number) => Math.floor(high / step + 1e-9) - first(step) + 1;
  let step = roundBelow(least);
  if (step < least * (1 - 1e-9)) step = roundBelow(2.5 * step);
  while (count(step) < 2 && step > leastStep) step = roundBelow(0.9 * step);
  return Array.from({ length: count(step) }, (_, index): Tick => {
    const value = (first(step) + index) * step;
    return [value, short(value, 12)];
  });
}

export function xTicks(axis: Axis, [from, to]: Range, pixels: number): Tick[] {
  if (axis.ends) {
    const [start, span] = [axis.ends[0], axis.ends[1] - axis.ends[0]];
    const ends = [start + from * span, start + to * span].sort((a, b) => a - b) as Range;
    const loose = roundTicks(ends, pixels / X_SPACE, axis.leastStep);
    const space = Math.max(X_SPACE, ...loose.map(([, label]) => (label.length + 2) * DIGIT));
    return roundTicks(ends, pixels / space, axis.leastStep).map(([value, label]) => [
      (value - start) / span,
      label,
    ]);
  }
  let free = Number.NEGATIVE_INFINITY;
  return axis.ticks.filter(([place, label]) => {
    const [x, half] = [((place - from) / (to - from)) * pixels, ((label.length + 2) * DIGIT) / 2];
    if (place < from - 1e-9 || place > to + 1e-9 || x - half < free) return false;
    free = x + half;
    return true;
  });
}

export const yTicks = (range: Range, pixels: number): Tick[] =>
  roundTicks(range, Math.min(pixels / Y_SPACE, 6));

/** The rows of a heat map, with the first at the bottom. */
export function rowTicks(strip: Strip, pixels: number): Tick[] {
  const least = Math.max((ROW_SPACE * strip.lines.length) / pixels, 1);
  const every = [1, 2, 5, 10, 20, 50, 100].find((count) => count >= least) ?? least;
  return strip.lines.flatMap(({ row }, index): Tick[] =>
    index % every ? [] : [[index + 0.5, row.length > 16 ? `${row.slice(0, 15)}…` : row]],
  );
}

/** The y axis: Python's, or else what fits the lines that are in sight. */
export function yRange(chart: Chart, strip: Strip, lines: Line[], window: Range): Range {
  if (strip.isHeat) return [0, strip.lines.length];
  let [low, high] = strip.range;
  if (isZoomed(window) || lines.length < strip.lines.length) {
    const first = Math.max(chart.places.findIndex((place) => place > window[0]) - 1, 0);
    const last = chart.places.findLastIndex((place) => place < window[1]) + 1;
    let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const values of lines.flatMap((line) => [line.values, ...line.band])) {
      for (const value of values.subarray(first, last + 1)) {
        if (value < least) least = value;
        if (value > most) most = value;
      }
    }
    if (most - least > Math.max(strip.leastSpan, 1e-5 * (high - low))) [low, high] = [least, most];
  }
  return [low - MARGIN * (high - low), high + MARGIN * (high - low)];
}

/** A value to a multiple of `step`, which is a power of ten. */
export function readout(value: number, step: number): string {
  if (Number.isNaN(value)) return "—";
  const rounded = Math.round(value / step) * step + 0;
  if (step < 0.9e-6 || Math.abs(rounded) >= 1e6) return short(rounded, 10);
  return rounded.toFixed(Math.max(Math.round(-Math.log10(step)), 0)).replace("-", "−");
}

/** The room left of the plots, for the longest label of any y axis. */
export const gutterFor = (ticks: Tick[]): number =>
  Math.max(40, ...ticks.map(([, label]) => 12 + label.length * DIGIT));
