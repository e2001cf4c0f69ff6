/** One whole picture: guides, droplets, labels and legend. */
import type { Matrix3 } from "three";
import { clamp } from "../maths/numbers";
import { reachAlong } from "../maths/outline";
import { type Shown, shown } from "../model/shown";
import type { State } from "../model/types";
import type { SceneText } from "../model/wire";
import { camerasOf, enlarged, type Placed, paintGlyphs, type Quality } from "./glyphs";
import { drawLegend } from "./legend";
import { onlyShades, paintChart, paintTiles } from "./overview";
import type { Pen } from "./pen";
import { contains, type Rect, type Viewport } from "./viewport";

/** With more, labels stay where the layout has put them. */
const MOST_FOLLOWING = 80;

export class Painter {
  usedWebGL = true;
  private readonly view: Shown;
  private readonly cameras: [Matrix3, Matrix3];

  constructor(
    private readonly pen: Pen,
    private readonly state: State,
    private readonly viewport: Viewport,
    private readonly quality: Quality,
  ) {
    this.view = shown(state);
    this.cameras = camerasOf(state, this.view);
  }

  /** All that the legend depends on. */
  get legendKey(): unknown[] {
    const { state, viewport: v, view, pen } = this;
    const sizes = [v.width, v.height, v.unit, pen.context.canvas.width, pen.context.canvas.height];
    const look = [state.azimuth, state.elevation, state.scale, state.palette, pen.theme];
    return [view.scene, view.scene.gainAt(view.row), ...sizes, ...look];
  }

  paint(keepsLegend = false): void {
    const { pen, state, view, viewport } = this;
    const reason = view.scene.timeline?.whyUndefined(view.row);
    const { x, y } = viewport.legend;
    const [width, height] = [
      (keepsLegend && x) || viewport.width,
      (keepsLegend && y) || viewport.height,
    ];
    pen.squares([{ x: 0, y: 0, width, height }], "paper");
    pen.clipped(viewport.scene, () => {
      const placed = this.placed();
      this.paintGuides();
      for (const { item, x, y, scale } of placed) {
        if (item.key === state.selected) pen.disc(x, y, item.radius * scale + 5, "band", "line");
      }
      for (const text of view.scene.wire.texts) this.paintText(text);
      if (!reason && !onlyShades(state, view, viewport)) this.paintGlyphs(placed, viewport.scene);
    });
    if (viewport.closeUp) this.paintCloseUp(viewport.closeUp);
    if (!keepsLegend) drawLegend(pen, state, view, this.cameras[0], viewport);
    if (reason) {
      const { width, height } = viewport.scene;
      pen.box({ x: 4, y: height / 2 - 18, width: width - 8, height: 36 }, "band");
      pen.text(reason, width / 2, height / 2, 14, { room: width - 20 });
    }
  }

  private placed(): Placed[] {
    const { viewport: v, state } = this;
    const { items, wire } = this.view.scene;
    const scale = wire.hasBeads ? v.unit : v.unit * state.scale;
    const ring = wire.tiles.length ? 0 : Math.min(4, 0.15 * v.unit);
    return items
      .map((item) => ({ item, x: v.x(item.x), y: v.y(item.y), scale, ring }))
      .filter(({ item, x, y }) => item.placed && contains(v.scene, x, y, item.radius * scale + 5));
  }

  private paintGlyphs(placed: Placed[], rect: Rect): void {
    const { pen, state, view, quality } = this;
    if (!paintGlyphs(pen, state, view, placed, rect, quality)) this.usedWebGL = false;
  }

  private paintGuides(): void {
    const { pen, state, view, viewport: v } = this;
    const { boxes, lines } = view.scene.wire;
    for (const [left, bottom, right, top] of boxes) {
      const [width, height] = [(right - left) * v.unit, (top - bottom) * v.unit];
      pen.box({ x: v.x(left), y: v.y(top), width, height }, "band", Math.min(5, height / 8));
    }
    pen.lines(
      lines.map(([a, b, c, d]) => [v.x(a), v.y(b), v.x(c), v.y(d)]),
      "line",
      1.5,
    );
    paintTiles(pen, state, view, v);
    for (const chart of view.scene.charts) paintChart(pen, chart, state, view, v);
  }

  private paintText(text: SceneText): void {
    const { pen, state, viewport: v } = this;
    const { wire, items } = this.view.scene;
    const { share, least, most, colour, align, bold } = state._style.texts[text.role];
    const size = clamp(Math.round(2 * share * wire.labelSize * v.unit) / 2, least, most);
    const x = v.x(text.x);
    let y = v.y(text.y);
    if (text.role === "node") pen.disc(x, y, Math.min(0.4 * v.unit, 15), "paper", "line");
    if (text.item !== null && items.length <= MOST_FOLLOWING) {
      const item = items[text.item];
      const camera = this.cameras[Number(item.panel.turns)].elements;
      const down = [-camera[1], -camera[4], -camera[7]];
      const depth = reachAlong(item.ranks, item.coefficients(this.view.row), down) * state.scale;
      const gap = state._style.labelPixels + size / 2 + text.slack;
      y = Math.min(y, v.y(item.y) + Math.max(depth * v.unit, 4) + gap);
    }
    pen.text(text.text, x, y, size, {
      room: text.room * v.unit,
      colour,
      align,
      halo: text.halo,
      variant: bold ? "600" : "",
    });
  }

  /** The selected droplet, of each operator that has it. */
  private paintCloseUp(rect: Rect): void {
    const items = this.view.scene.items
      .filter((item) => item.key === this.state.selected)
      .slice(0, 4);
    const placed = enlarged(items, rect, 30);
    const reach = Math.max(...items.map((item) => item.radius)) * placed[0].scale;
    const inner = { x: rect.x + 2, y: rect.y + 4, width: rect.width - 4, height: rect.height - 8 };
    this.pen.box(inner, "band", 8);
    this.paintGlyphs(placed, rect);
    for (const { item, x, y } of placed) {
      this.pen.text(`${item.name}, enlarged`, x, y + reach + 16, 13, { room: rect.width - 12 });
    }
  }
}
