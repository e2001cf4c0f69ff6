/** The cells and the bar charts of an overview. dropswidget/_export/overview.py draws the same. */
import { type Chart, norm } from "../model/scene";
import type { Shown } from "../model/shown";
import type { State } from "../model/types";
import type { Tile } from "../model/wire";
import type { Pen } from "./pen";
import type { Rect, Viewport } from "./viewport";

export const onlyShades = (state: State, view: Shown, viewport: Viewport): boolean =>
  view.scene.wire.tiles.length > 0 && state._style.cell * viewport.unit < state._style.smallestCell;

export const shadeStrength = (state: State, view: Shown, viewport: Viewport): number =>
  onlyShades(state, view, viewport) ? 1 : state._style.shadeBehind;

export function tileRect(tile: Tile, state: State, viewport: Viewport): Rect {
  const cell = state._style.cell * viewport.unit;
  const side = cell - Math.min(1.5, 0.1 * cell);
  const [x, y] = [viewport.x(tile.x) - side / 2, viewport.y(tile.y) - side / 2];
  return { x, y, width: side, height: side };
}

export function paintTiles(pen: Pen, state: State, view: Shown, viewport: Viewport): void {
  const { scene, row } = view;
  const { context } = pen;
  const isSmall = onlyShades(state, view, viewport);
  const strength = shadeStrength(state, view, viewport);
  const rects = scene.wire.tiles.map((tile) => tileRect(tile, state, viewport));
  pen.squares(rects, "band");
  context.fillStyle = pen.theme.shade;
  scene.wire.tiles.forEach((tile, index) => {
    if (!isSmall && (tile.spins.length < 2 || scene.wire.hasBeads)) return;
    const sizes = tile.items.map(
      (i) => norm(scene.items[i].coefficients(row)) * scene.items[i].unit,
    );
    context.globalAlpha = strength * Math.min(Math.sqrt(Math.hypot(...sizes) / tile.unit), 1);
    const { x, y, width, height } = rects[index];
    if (context.globalAlpha > 0.01) context.fillRect(x, y, width, height);
  });
  context.globalAlpha = 1;
  scene.wire.tiles.forEach((tile, index) => {
    if (state.picked?.length && tile.spins.every((spin) => state.picked?.includes(spin)))
      pen.frame(rects[index], "accent");
  });
}

export const percent = (share: number): string =>
  share >= 0.005 ? `${Math.round(100 * share)}%` : "<1%";

/** The column of one bar, from its label up to the chart's title. */
export function barRect(chart: Chart, bar: number, viewport: Viewport): Rect {
  const [left, bottom, right, top] = chart.box;
  const width = ((right - left) * viewport.unit) / chart.labels.length;
  const height = (top - bottom) * viewport.unit - 16;
  return { x: viewport.x(left) + bar * width, y: viewport.y(top) + 16, width, height };
}

export function paintChart(pen: Pen, chart: Chart, state: State, view: Shown, viewport: Viewport) {
  const { x: left, y: top, width: step, height } = barRect(chart, 0, viewport);
  const count = chart.labels.length;
  const [right, floor, ceiling] = [left + count * step, top + height - 15, top + 14];
  const isTilted = !chart.byLinearity && (state.rotate_x || state.rotate_y);
  const title = isTilted ? `${chart.title}, before rotation` : chart.title;
  pen.text(title, left, top - 9, 11.5, { align: "left", room: right - left });
  const every = Math.ceil((7 * chart.labels[0].length + 9) / step);
  const bars: Rect[] = [];
  chart.shares(view.row).forEach((share, index) => {
    const [x, tall] = [left + (index + 0.5) * step, (share / chart.top) * (floor - ceiling)];
    if (share > 1e-6) {
      const drawn = Math.max(tall, 1);
      bars.push({ x: x - 0.38 * step, y: floor - drawn, width: 0.76 * step, height: drawn });
      if (step > 24)
        pen.text(percent(share), x, floor - tall - 7, 10, { colour: "muted", room: step });
    }
    if ((index - (chart.byLinearity ? 0 : count >> 1)) % every === 0)
      pen.text(chart.labels[index], x, floor + 8, 10, { colour: "muted" });
  });
  if (step <= 24)
    pen.text(`top: ${percent(chart.top)}`, right, ceiling - 7, 10, {
      colour: "muted",
      align: "right",
    });
  pen.squares(bars, chart.byLinearity ? "accent" : "muted");
  pen.lines([[left, floor, right, floor]], "line", 1);
}
