/** Arrays as they come from Python. */
import type { Bytes, Rows } from "./wire";

/** Buffers arrive as views at any offset, so they are copied to an aligned place. */
export function aligned(bytes: Bytes): ArrayBuffer {
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  return view.slice().buffer;
}

export const doubles = (bytes: Bytes): Float64Array => new Float64Array(aligned(bytes));

const [singles, numbers] = [new WeakMap<Rows, Float32Array>(), new WeakMap<Rows, Float64Array>()];

export function allOf(rows: Rows): Float32Array {
  const values = singles.get(rows) ?? new Float32Array(aligned(rows.values));
  singles.set(rows, values);
  return values;
}

export const upTo = (rows: Rows, row: number): Float32Array =>
  allOf(rows).subarray(0, (row + 1) * rows.width);

/** A single row stands for every frame. */
export const rowOf = (rows: Rows, row: number): Float32Array =>
  upTo(rows, row).subarray(-rows.width);

const shorts = new WeakMap<Rows, Int16Array>();

/** One row of whole numbers. */
export function shortsOf(rows: Rows, row: number): Int16Array {
  const values = shorts.get(rows) ?? new Int16Array(aligned(rows.values));
  shorts.set(rows, values);
  return values.subarray(0, (row + 1) * rows.width).subarray(-rows.width);
}

/** A number for each frame comes in double precision, since it may have any size. */
export function numberOf(rows: Rows, row: number): number {
  const values = numbers.get(rows) ?? doubles(rows.values);
  numbers.set(rows, values);
  return values[Math.min(row, values.length - 1)];
}
