export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const contains = (rect: Rect, x: number, y: number, margin = 0): boolean =>
  Math.abs(x - rect.x - rect.width / 2) <= rect.width / 2 + margin &&
  Math.abs(y - rect.y - rect.height / 2) <= rect.height / 2 + margin;

/** Where the coordinates of marks lie on the canvas. */
export interface Plane {
  x(across: number): number;
  y(up: number): number;
  /** Pixels for a length of 1. */
  unit: number;
}

/** A box of a mark, from its left, bottom, right and top. */
export function rectOf(plane: Plane, at: number[], box: ArrayLike<number>, first = 0): Rect {
  return {
    x: plane.x(at[0] + box[first]),
    y: plane.y(at[1] + box[first + 3]),
    width: (box[first + 2] - box[first]) * plane.unit,
    height: (box[first + 3] - box[first + 1]) * plane.unit,
  };
}
