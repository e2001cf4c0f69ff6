/** RGB from 0 to 255, as the shader takes it. */

export function phaseColour(wheel: number[], phase: number): number[] {
  const steps = wheel.length / 3;
  const place = ((phase / (2 * Math.PI) + 1) % 1) * steps;
  const [below, share] = [Math.floor(place), place % 1];
  return [0, 1, 2].map(
    (c) =>
      wheel[3 * (below % steps) + c] * (1 - share) + wheel[3 * ((below + 1) % steps) + c] * share,
  );
}

/** A ramp holds the colours of -1, 0 and 1. */
export function beadColour(ramp: number[], value: number): number[] {
  const [end, share] = [value < 0 ? 0 : 6, Math.min(Math.abs(value), 1)];
  return [0, 1, 2].map((c) => ramp[3 + c] * (1 - share) + ramp[end + c] * share);
}
