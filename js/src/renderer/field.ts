/** An oscillator's Wigner function as an image. */
import { wignerValues } from "../maths/wigner";
import { shortsOf } from "../model/rows";
import type { FieldMark } from "../model/wire";
import { phaseColour } from "./colours";

const [MOVING_WORK, RESTING_WORK] = [6e6, 1.5e8];
const MOST_PIXELS = 1200;

const latest = new WeakMap<FieldMark, { key: string; image: HTMLCanvasElement }>();

/** The colours of the lowest value, of zero and of the highest: those of a droplet's two signs. */
export function signedColours(wheel: number[], paper: string): number[][] {
  const zero = [1, 3, 5].map((at) => Number.parseInt(paper.slice(at, at + 2), 16));
  return [phaseColour(wheel, Math.PI), zero, phaseColour(wheel, 0)];
}

/** As many pixels a side as are wanted, or as the work allows. */
export function sideFor(mark: FieldMark, wanted: number, isMoving: boolean): number {
  const work = (isMoving ? MOVING_WORK : RESTING_WORK) / Math.sqrt(2 * mark.terms.width);
  return Math.ceil(Math.min(wanted, Math.sqrt(work), MOST_PIXELS));
}

export function fieldImage(
  mark: FieldMark,
  row: number,
  side: number,
  scale: number,
  [low, zero, high]: number[][],
): HTMLCanvasElement {
  const [key, known] = [[row, side, scale, low, zero, high].join(), latest.get(mark)];
  if (known?.key === key) return known.image;
  const xs = Array.from({ length: side }, (_, i) => ((2 * i + 1) / side - 1) * mark.reach);
  const values = wignerValues(shortsOf(mark.terms, row), xs, xs.toReversed());
  const [pixels, factor] = [new ImageData(side, side), (scale * mark.step) / mark.peak];
  const { data } = pixels;
  for (let index = 0; index < values.length; index++) {
    const share = Math.min(Math.abs(values[index]) * factor, 1);
    const end = values[index] < 0 ? low : high;
    for (let c = 0; c < 3; c++) data[4 * index + c] = zero[c] + share * (end[c] - zero[c]);
    data[4 * index + 3] = 255;
  }
  const image = known?.image ?? document.createElement("canvas");
  if (image.width !== side || image.height !== side) image.width = image.height = side;
  image.getContext("2d")?.putImageData(pixels, 0, 0);
  latest.set(mark, { key, image });
  return image;
}
