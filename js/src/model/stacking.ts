/** On a narrow screen, operators that stood side by side go one below the other. */
import type { Mark, WireScene } from "./wire";

/** Cells narrower than this, in units of the scene, stay legible two abreast. */
const SMALL_CELL = 7;
const made = new WeakMap<WireScene, WireScene>();

function restack(wire: WireScene): WireScene {
  const [left, bottom, right, top] = wire.cells[0];
  const [width, height] = [right - left, top - bottom];
  const columns = width < SMALL_CELL ? 2 : 1;
  // A divider lies on the edge between two cells, belongs to neither, and is dropped.
  const cellOf = (x: number, y: number) =>
    wire.cells.findIndex(([a, b, c, d]) => x > a + 0.01 && x < c - 0.01 && y > b && y <= d);
  const moved = <T extends { x: number; y: number }>(point: T): T => {
    const index = Math.max(cellOf(point.x, point.y), 0);
    const x = point.x - wire.cells[index][0] + (index % columns) * width;
    return {
      ...point,
      x,
      y: point.y - wire.cells[index][3] - Math.floor(index / columns) * height,
    };
  };
  return {
    ...wire,
    panels: wire.panels.map((panel) => ({ ...panel, glyphs: panel.glyphs.map(moved) })),
    marks: wire.marks.flatMap((mark): Mark[] => {
      if (mark.kind === "GlyphMark") return [mark];
      const [x, y] = mark.at ?? [0, 0];
      const to = moved({ x, y });
      return cellOf(x, y) < 0 ? [] : [{ ...mark, at: [to.x, to.y] }];
    }),
    bounds: [0, -Math.ceil(wire.cells.length / columns) * height, columns * width, 0],
    pixelsPerUnit: Math.min(wire.pixelsPerUnit, 45),
  };
}

export function stacked(wire: WireScene): WireScene {
  if (wire.cells.length < 2) return wire;
  const result = made.get(wire) ?? restack(wire);
  made.set(wire, result);
  return result;
}
