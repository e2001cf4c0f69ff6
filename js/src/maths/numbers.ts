/** Numbers as the reader sees them. */

export function short(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}

export function complex(re: number, im: number): string {
  if (!im) return short(re);
  if (!re) return `${short(im)}i`;
  return `(${short(re)} ${im < 0 ? "−" : "+"} ${short(Math.abs(im))}i)`;
}

export function seconds(value: number): string {
  const power = value ? clamp(Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-9), -3, 0) : 0;
  return `${short(value / 1000 ** power, 5)} ${["", "m", "µ", "n"][-power]}s`;
}

/** The largest 1, 2 or 5 times a power of ten that does not exceed the value. */
export function roundBelow(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((step) => step * power <= value * (1 + 1e-9)) ?? 1);
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);
