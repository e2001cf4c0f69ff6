/** One view's canvas. It draws on demand, coarsely while frames are slow and finely at rest. */

import type { Glyph } from "../model/scene";
import { shown } from "../model/shown";
import type { State, Theme } from "../model/types";
import { enlarged, paintGlyphs, type Quality } from "./glyphs";
import { Painter } from "./painter";
import { Pen } from "./pen";
import { NARROW, preferredHeight, Viewport } from "./viewport";
import { redrawOnLoss } from "./webgl";

const REST_MS = 220;
const SLOW_MS = 45;
const FAST_MS = 20;
const FINE_TRIANGLES = 900_000;
const LOWEST_EFFORT = 0.01;

/** The share of full quality that this machine can afford in motion. Shared by all views. */
let effort = 0.25;

/** The graphics card works after the script returns, so the cost shows at the next frame. */
function adapt(started: number): void {
  requestAnimationFrame(() => {
    const taken = performance.now() - started;
    if (taken > SLOW_MS) effort = Math.max(effort * 0.6, LOWEST_EFFORT);
    else if (taken < FAST_MS) effort = Math.min(effort * 1.15, 1);
  });
}

export interface Outcome {
  usedWebGL: boolean;
  omittedText: boolean;
}

export class Stage {
  /** Keeps the size, so that a slider does not move away under the pointer. */
  held = false;
  viewport: Viewport | null = null;
  private request = 0;
  private rest: ReturnType<typeof setTimeout> | undefined;
  private onScreen = true;
  /** Remembered, because asking the canvas would force a layout in every frame. */
  private size = { width: 0, height: 0 };
  private wanted = 0;
  private legendKey: unknown[] = [];
  private readonly memory = new Map<string, unknown>();
  private readonly observers: { disconnect(): void }[];

  constructor(
    readonly canvas: HTMLCanvasElement,
    /** Holds the canvas, and gives way where the view would get too tall. */
    private readonly holder: HTMLElement,
    private readonly state: State,
    private readonly theme: () => Theme,
    private readonly onDrawn: (outcome: Outcome) => void,
  ) {
    const resize = new ResizeObserver(() => {
      const { width, height } = this.measured();
      if (width !== this.viewport?.width || height !== this.viewport?.height) this.invalidate();
    });
    const entry = new IntersectionObserver((entries) => {
      this.onScreen = entries[entries.length - 1].isIntersecting;
      if (this.onScreen && (state.playing || !this.viewport)) this.invalidate();
    });
    resize.observe(canvas);
    entry.observe(canvas);
    this.observers = [resize, entry];
    redrawOnLoss.add(this.invalidate);
    // A change of the screen's density, as on zooming the page, comes as a resize of the window.
    window.addEventListener("resize", this.invalidate);
  }

  readonly invalidate = (): void => {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      if (this.state.playing && !this.onScreen) return;
      this.draw(this.viewport !== null);
    });
  };

  dispose(): void {
    cancelAnimationFrame(this.request);
    clearTimeout(this.rest);
    for (const observer of this.observers) observer.disconnect();
    redrawOnLoss.delete(this.invalidate);
    window.removeEventListener("resize", this.invalidate);
    this.canvas.width = this.canvas.height = 0;
  }

  /** The picture for a file, with a pen that draws `zoom` times the size on screen. */
  paintFinely(pen: Pen, width: number, height: number, zoom: number): void {
    const quality = { density: 1.5 * zoom, triangles: 3 * FINE_TRIANGLES };
    new Painter(pen, this.state, new Viewport(this.state, width, height), quality).paint();
  }

  /** One glyph by itself, at this frame's full size. */
  glimpse(glyph: Glyph, side: number): HTMLCanvasElement {
    const canvas = document.createElement("canvas");
    const [rect, view] = [{ x: 0, y: 0, width: side, height: side }, shown(this.state)];
    const pen = this.penFor(canvas, side, side, window.devicePixelRatio || 1);
    canvas.style.width = `${side}px`;
    paintGlyphs(pen, this.state, view, enlarged([glyph], rect, 0, view.row), rect, {
      density: 2,
      triangles: 40_000,
    });
    return canvas;
  }

  private measured(): { width: number; height: number } {
    this.size = { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
    return this.size;
  }

  penFor(canvas: HTMLCanvasElement, width: number, height: number, density: number): Pen {
    const [across, down] = [width, height].map((side) => Math.round(side * density));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
    }
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.setTransform(across / width, 0, 0, down / height, 0, 0);
    if (this.memory.size > 5000) this.memory.clear();
    return new Pen(context, this.theme(), this.memory);
  }

  private draw(moving: boolean): void {
    const { canvas, state } = this;
    const { width } = this.size;
    clearTimeout(this.rest);
    if (!width) {
      this.viewport = null; // Hidden cells have no size; the observers call again.
      return;
    }
    state.narrow = width < NARROW;
    const wanted = (this.held && this.wanted) || preferredHeight(state, width);
    if (wanted !== this.wanted) {
      this.wanted = wanted;
      this.holder.style.height = `${wanted}px`;
      this.measured();
    }
    const { height } = this.size;
    this.viewport = new Viewport(state, width, height);
    const share = moving ? effort : 1;
    const screen = window.devicePixelRatio || 1;
    const quality: Quality = {
      density: share > 0.5 ? screen * (screen < 2 ? 2 : 1.5) : share > 0.1 ? screen : 1,
      triangles: FINE_TRIANGLES * share,
      isMoving: share < 1,
    };
    const started = performance.now();
    const pen = this.penFor(canvas, width, height, screen);
    const painter = new Painter(pen, state, this.viewport, quality);
    const key = painter.legendKey;
    painter.paint(moving && key.every((part, index) => part === this.legendKey[index]));
    this.legendKey = key;
    if (moving) adapt(started);
    if (share < 1) this.rest = setTimeout(() => this.draw(false), REST_MS);
    this.onDrawn({ usedWebGL: painter.usedWebGL, omittedText: pen.omitted });
  }
}
