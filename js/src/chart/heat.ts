/** Many curves of one kind, as rows of colour. */
import type { Chart, Range, Strip } from "./data";

const UNDEFINED = [128, 128, 128, 255];

/** RGB for a share from -1 to 1, where the stops hold evenly spaced colours. */
export function heatColour(stops: number[], share: number): number[] {
  const last = stops.length / 3 - 1;
  const place = ((Math.max(Math.min(share, 1), -1) + 1) / 2) * last;
  const below = Math.min(Math.floor(place), last - 1);
  return [0, 1, 2].map((c) => {
    const from = stops[3 * below + c];
    return from + (stops[3 * below + 3 + c] - from) * (place - below);
  });
}

/** The point that is nearest to each edge of so many columns. */
function pointsAtEdges(places: Float64Array, [from, to]: Range, columns: number): number[] {
  let point = 0;
  return Array.from({ length: columns + 1 }, (_, edge) => {
    const place = from + (edge / columns) * (to - from);
    while (point < places.length - 1 && places[point] + places[point + 1] < 2 * place) point++;
    return point;
  });
}

/** A pixel for each row and column. Of a column's points it shows the one that moved most: the peak. */
export function heatImage(
  chart: Chart,
  strip: Strip,
  window: Range,
  columns: number,
  stops: number[],
): HTMLCanvasElement {
  const rows = strip.lines.length;
  const [image, edges] = [
    new ImageData(columns, rows),
    pointsAtEdges(chart.places, window, columns),
  ];
  const table = Array.from({ length: 513 }, (_, i) => [...heatColour(stops, i / 256 - 1), 255]);
  strip.lines.forEach(({ values }, row) => {
    for (let column = 0; column < columns; column++) {
      const before = values[Math.max(edges[column] - 1, 0)];
      let value = values[edges[column]];
      for (let point = edges[column] + 1; point <= edges[column + 1]; point++) {
        if (Math.abs(values[point] - before) > Math.abs(value - before)) value = values[point];
      }
      const colour = table[Math.round(256 * (value / strip.range[1] + 1))];
      image.data.set(colour ?? UNDEFINED, 4 * ((rows - 1 - row) * columns + column));
    }
  });
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
