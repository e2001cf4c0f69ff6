/** The parts of the legend, in a column or in a row. */
import type { WireLegendPart } from "../model/wire";
import type { Plane, Rect } from "./rect";

export const legendHeight = (parts: WireLegendPart[]): number =>
  parts.reduce((sum, part) => sum + part.height, 0);

/** Each has its origin in its middle. */
export function legendPlanes(parts: WireLegendPart[], rect: Rect): Plane[] {
  const total = legendHeight(parts);
  const squeeze = Math.max(Math.min(1, rect.height / total), 0.8);
  let top = rect.y + (rect.height - total * squeeze) / 2;
  return parts.map(({ height }, index) => {
    const [x, y] =
      rect.width > rect.height * 1.5
        ? [rect.x + ((index + 0.5) * rect.width) / parts.length, rect.y + rect.height / 2]
        : [rect.x + rect.width / 2, top + (height * squeeze) / 2];
    top += height * squeeze;
    return { x: (across) => x + across, y: (up) => y - up, unit: 1 };
  });
}
