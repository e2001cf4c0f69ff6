/** One whole picture: the scene's marks, the enlarged droplet and the legend. */
import { type Shown, selectedIn, shown } from "../model/shown";
import type { State } from "../model/types";
import type { GlyphMark, Mark } from "../model/wire";
import { enlarged, type Placed, paintGlyphs, type Quality } from "./glyphs";
import { legendPlanes } from "./legend";
import { isDrawn, MarkPainter } from "./marks";
import type { Pen } from "./pen";
import { contains, type Rect } from "./rect";
import { CLOSE_UP_LABEL, type Viewport } from "./viewport";

export class Painter {
  usedWebGL = true;
  private readonly view: Shown;

  constructor(
    private readonly pen: Pen,
    private readonly state: State,
    private readonly viewport: Viewport,
    private readonly quality: Quality,
  ) {
    this.view = shown(state);
  }

  /** All that the legend depends on. */
  get legendKey(): unknown[] {
    const { state, viewport: v, view, pen } = this;
    const sizes = [v.width, v.height, v.unit, pen.context.canvas.width, pen.context.canvas.height];
    const look = [state.azimuth, state.elevation, state.scale, state.palette, pen.theme];
    return [view.scene, view.scene.gainAt(view.row), ...sizes, ...look];
  }

  paint(keepsLegend = false): void {
    const { pen, view, viewport } = this;
    const reason = view.scene.timeline?.whyUndefined(view.row);
    const { x, y } = viewport.legend;
    const [width, height] = [
      (keepsLegend && x) || viewport.width,
      (keepsLegend && y) || viewport.height,
    ];
    pen.squares([{ x: 0, y: 0, width, height }], "paper");
    pen.clipped(viewport.scene, () => this.paintScene());
    if (viewport.closeUp) this.paintCloseUp(viewport.closeUp);
    if (!keepsLegend) this.paintLegend();
    if (reason) {
      const { width, height } = viewport.scene;
      pen.box({ x: 4, y: height / 2 - 18, width: width - 8, height: 36 }, "band");
      pen.text(reason, width / 2, height / 2, 14, { room: width - 20 });
    }
  }

  private drawn(marks: Mark[]): Mark[] {
    return marks.filter((mark) => isDrawn(mark, this.state, this.viewport.unit));
  }

  private paintScene(): void {
    const { pen, state, view, viewport } = this;
    const marks = this.drawn(view.scene.marks);
    const painter = new MarkPainter(pen, state, view, viewport, this.quality);
    const sheer = new Set(marks.map((mark) => mark.kind === "LineMark" && mark.inside));
    const layers = marks.filter((mark) => mark.kind === "GlyphMark");
    const placed = layers.map((mark) => this.placed(mark, sheer));
    for (const { glyph, x, y, scale } of placed.flat().filter(({ glyph }) => !glyph.isPale)) {
      if (glyph.key === state.selected) pen.disc(x, y, glyph.radius * scale + 5, "band", "line");
      if (state.lit?.includes(glyph)) pen.halo(x, y, Math.max(glyph.radius * scale, 6) + 5);
    }
    for (const mark of marks) if (mark.level !== "over") painter.paint(mark, false);
    layers.forEach(({ opacity }, index) => {
      if (view.scene.timeline?.whyUndefined(view.row)) return;
      pen.context.globalAlpha = opacity;
      this.paintGlyphs(placed[index], viewport.scene);
      pen.context.globalAlpha = 1;
    });
    for (const mark of marks) if (mark.level !== "under") painter.paint(mark, true);
  }

  private paintLegend(): void {
    const { pen, state, view, viewport } = this;
    const parts = view.scene.legend
      .map((part) => ({ ...part, marks: this.drawn(part.marks) }))
      .filter((part) => part.marks.length);
    legendPlanes(parts, viewport.legend).forEach((plane, index) => {
      const painter = new MarkPainter(pen, state, view, plane, this.quality, viewport.unit);
      for (const mark of parts[index].marks) painter.paint(mark, false);
    });
  }

  private placed(mark: GlyphMark, sheer: Set<unknown>): Placed[] {
    const { viewport: v, state } = this;
    const ring = mark.rings ? Math.min(4, 0.15 * v.unit) : 0;
    return mark.glyphs
      .map((index) => {
        const glyph = this.view.scene.glyphs[index];
        const scale = glyph.bead ? v.unit : v.unit * state.scale;
        return { glyph, x: v.x(glyph.x), y: v.y(glyph.y), scale, ring, isSheer: sheer.has(index) };
      })
      .filter(({ glyph, x, y, scale }) => contains(v.scene, x, y, glyph.radius * scale + 5));
  }

  private paintGlyphs(placed: Placed[], rect: Rect): void {
    const { pen, state, view, quality } = this;
    if (!paintGlyphs(pen, state, view, placed, rect, quality)) this.usedWebGL = false;
  }

  /** The selected droplet, of each operator that has it. */
  private paintCloseUp(rect: Rect): void {
    const glyphs = selectedIn(this.view.scene, this.state);
    const placed = enlarged(glyphs, rect, CLOSE_UP_LABEL);
    const reach = Math.max(...glyphs.map((glyph) => glyph.radius)) * placed[0].scale;
    const inner = { x: rect.x + 2, y: rect.y + 4, width: rect.width - 4, height: rect.height - 8 };
    this.pen.box(inner, "band", 8);
    this.paintGlyphs(placed, rect);
    for (const { glyph, x, y } of placed) {
      this.pen.text(`${glyph.name}, enlarged`, x, y + reach + 16, 13, { room: rect.width - 12 });
    }
  }
}
