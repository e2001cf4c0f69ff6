/** On a narrow screen, operators that stood side by side go one below the other. */
import type { Box } from "./types";
import type { WireScene } from "./wire";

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
  const movedBoxes = (boxes: Box[]) =>
    boxes
      .filter(([x, y]) => cellOf(x, y) >= 0)
      .map(([x, y, x2, y2]): Box => {
        const to = moved({ x, y });
        return [to.x, to.y, x2 + to.x - x, y2 + to.y - y];
      });
  return {
    ...wire,
    panels: wire.panels.map((panel) => ({ ...panel, items: panel.items.map(moved) })),
    texts: wire.texts.map(moved),
    tiles: wire.tiles.map(moved),
    charts: wire.charts.map((chart) => ({
      ...chart,
      box: movedBoxes([chart.box])[0] ?? chart.box,
    })),
    lines: movedBoxes(wire.lines),
    boxes: movedBoxes(wire.boxes),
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
