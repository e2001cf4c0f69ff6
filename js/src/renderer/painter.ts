/** One whole picture: guides, marks, droplets, labels and legend. */
import { type Matrix3, Vector3 } from "three";
import { blochDirection } from "../maths/harmonics";
import { clamp } from "../maths/numbers";
import { cameraMatrix, turnMatrix } from "../maths/rotation";
import { type Item, norm } from "../model/scene";
import { type Shown, shown } from "../model/shown";
import type { State } from "../model/types";
import { drawWithoutWebGL } from "./fallback";
import type { Droplet, Job } from "./job";
import { drawLegend } from "./legend";
import type { Pen } from "./pen";
import { contains, type Rect, type Viewport } from "./viewport";
import { drawWithWebGL } from "./webgl";

export interface Quality {
  /** Rendered pixels for each CSS pixel. */
  density: number;
  triangles: number;
}

const LONGEST_SIDE = 4096;

/** An item at its place on the canvas. */
interface Placed {
  item: Item;
  x: number;
  y: number;
  scale: number;
}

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
    const camera = cameraMatrix(state.azimuth, state.elevation);
    this.cameras = [camera, camera.clone().multiply(turnMatrix(this.view.angles))];
  }

  paint(): void {
    const { pen, state, viewport } = this;
    const { scene, row } = this.view;
    const scale = viewport.unit * state.scale;
    const reason = scene.timeline?.whyUndefined(row);
    pen.box({ x: 0, y: 0, width: viewport.width, height: viewport.height }, "paper", 0);
    pen.clipped(viewport.scene, () => {
      const placed = scene.items
        .map((item) => ({ item, x: viewport.x(item.x), y: viewport.y(item.y), scale }))
        .filter(({ item, x, y }) => contains(viewport.scene, x, y, item.radius * scale + 5));
      this.paintGuides();
      for (const { item, x, y } of placed) {
        if (item.key === state.selected) pen.disc(x, y, item.radius * scale + 5, "band", "line");
      }
      if (!reason) this.paintDroplets(placed, viewport.scene);
      this.paintTexts();
    });
    if (viewport.closeUp) this.paintCloseUp(viewport.closeUp);
    const unit = scene.unitAt(row);
    drawLegend(pen, viewport.legend, this.wheel, this.cameras[0], unit && unit / scale);
    if (reason) {
      const { width, height } = viewport.scene;
      pen.box({ x: 4, y: height / 2 - 18, width: width - 8, height: 36 }, "band");
      pen.text(reason, width / 2, height / 2, 14, { room: width - 20 });
    }
  }

  private get wheel(): number[] {
    return this.state._style.palettes[this.state.palette];
  }

  private paintGuides(): void {
    const { pen, viewport: v } = this;
    const { boxes, lines } = this.view.scene.wire;
    for (const [left, bottom, right, top] of boxes) {
      const [width, height] = [(right - left) * v.unit, (top - bottom) * v.unit];
      pen.box({ x: v.x(left), y: v.y(top), width, height }, "band");
    }
    pen.lines(
      lines.map(([a, b, c, d]) => [v.x(a), v.y(b), v.x(c), v.y(d)]),
      "line",
      1.5,
    );
  }

  private paintTexts(): void {
    const { pen, viewport: v } = this;
    const { labelSize, texts } = this.state._style;
    for (const text of this.view.scene.wire.texts) {
      const [x, y, room] = [v.x(text.x), v.y(text.y), text.room * v.unit];
      const { share, least, most, colour, align, bold } = texts[text.role];
      const size = clamp(Math.round(2 * share * labelSize * v.unit) / 2, least, most);
      if (text.role === "node") pen.disc(x, y, Math.min(0.4 * v.unit, 15), "paper", "line");
      pen.text(text.text, x, y, size, { room, colour, align, variant: bold ? "600" : "" });
    }
  }

  /** The selected droplet, of each operator that has it, as large as the room allows. */
  private paintCloseUp(rect: Rect): void {
    const { pen } = this;
    const items = this.view.scene.items
      .filter((item) => item.key === this.state.selected)
      .slice(0, 4);
    const height = rect.height / items.length;
    const largest = Math.max(...items.map((item) => item.radius)) || 1;
    const scale = (Math.min(rect.width, height - 30) / 2 - 8) / largest;
    const x = rect.x + rect.width / 2;
    const placed = items.map((item, index) => ({
      item,
      x,
      y: rect.y + (index + 0.5) * height - 10,
      scale,
    }));
    pen.box(
      { x: rect.x + 2, y: rect.y + 4, width: rect.width - 4, height: rect.height - 8 },
      "band",
      8,
    );
    this.paintDroplets(placed, rect);
    for (const { item, y } of placed) {
      const name = `${item.name}, enlarged`;
      pen.text(name, x, y + largest * scale + 16, 13, { room: rect.width - 12 });
    }
  }

  private paintDroplets(placed: Placed[], rect: Rect): void {
    const { pen, state } = this;
    const density = Math.min(
      this.quality.density,
      LONGEST_SIDE / Math.max(rect.width, rect.height),
    );
    const droplets: Droplet[] = [];
    for (const { item, x, y, scale } of placed) {
      const coefficients = item.coefficients(this.view.row);
      const size = norm(coefficients);
      if (size * state.scale < 1e-6) {
        pen.disc(x, y, Math.min(4, 0.15 * this.viewport.unit), "paper", "muted");
        continue;
      }
      if (size * scale < 4) pen.disc(x, y, 1, "muted", "muted");
      const [arrow, turns] = [state.bloch_arrows && item.arrow, item.panel.turns];
      if (arrow) {
        const tip = new Vector3(...blochDirection(coefficients)).applyMatrix3(
          this.cameras[Number(turns)],
        );
        pen.arrow(x, y, tip.x * scale, -tip.y * scale, 2.5);
      }
      droplets.push({
        x: (x - rect.x) * density,
        y: (y - rect.y) * density,
        scale: scale * density,
        radius: Math.min(item.radius, size) * scale * density,
        ranks: item.ranks,
        coefficients,
        turns,
        opacity: arrow ? state._style.arrowOpacity : 1,
      });
    }
    const [width, height] = [rect.width, rect.height].map((side) => Math.ceil(side * density));
    if (droplets.length === 0 || width < 1 || height < 1) return;
    const { lighting } = state._style;
    const budget = this.quality.triangles;
    const job: Job = {
      droplets,
      width,
      height,
      cameras: this.cameras,
      wheel: this.wheel,
      lighting,
      budget,
    };
    const image = drawWithWebGL(job);
    this.usedWebGL = image !== null;
    pen.context.drawImage(
      image ?? drawWithoutWebGL(job),
      rect.x,
      rect.y,
      width / density,
      height / density,
    );
  }
}
