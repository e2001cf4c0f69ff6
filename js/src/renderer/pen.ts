import type { Theme } from "../model/types";
import type { Rect } from "./rect";

export const FONT = 'system-ui, -apple-system, "Segoe UI", "Helvetica Neue", Arial, sans-serif';
const SMALLEST_TEXT = 7;

type Colour = keyof Theme;

export interface TextStyle {
  colour?: Colour;
  room?: number;
  align?: CanvasTextAlign;
  variant?: "" | "600" | "italic";
  /** Whether it clears the lines behind it. */
  halo?: boolean;
}

/** Flat drawing in CSS pixels and theme colours. */
export class Pen {
  /** Whether some text was too small to draw. */
  omitted = false;
  private font = "";

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly theme: Theme,
    private readonly memory: Map<string, unknown>,
  ) {
    context.textBaseline = "middle";
  }

  /** Text shrinks to fit its room. A label that would be illegible is left out until zoomed. */
  text(text: string, x: number, y: number, size: number, style: TextStyle = {}): void {
    const {
      colour = "ink",
      room = Number.POSITIVE_INFINITY,
      align = "center",
      variant = "",
    } = style;
    if (!text) return;
    const ems = this.ems(text, variant);
    const fitted = Math.min(size, Math.floor((2 * room) / ems) / 2);
    if (fitted < 10 && variant === "600" && text.length > 4) {
      this.text(`${text.slice(0, Math.floor(room / 10 / (ems / text.length)) - 2)}…`, x, y, 10, {
        ...style,
        room: undefined,
      });
    } else if (fitted >= SMALLEST_TEXT) {
      const width = ems * fitted + 4;
      if (style.halo)
        this.squares(
          [{ x: x - width / 2, y: y - 0.6 * fitted, width, height: 1.2 * fitted }],
          "paper",
        );
      this.useFont(variant, fitted);
      this.context.fillStyle = this.theme[colour];
      this.context.textAlign = align;
      this.context.fillText(text, x, y);
    } else {
      this.omitted = true;
    }
  }

  width(text: string, size: number): number {
    return this.ems(text, "") * size;
  }

  /** Evenly spaced colours, from left to right. */
  gradient({ x, y, width, height }: Rect, colours: string[]): void {
    const gradient = this.context.createLinearGradient(x, 0, x + width, 0);
    colours.forEach((colour, index) => {
      gradient.addColorStop(index / (colours.length - 1), colour);
    });
    this.context.fillStyle = gradient;
    this.context.fillRect(x, y, width, height);
  }

  lines(segments: number[][], colour: Colour, width: number): void {
    const { context } = this;
    context.beginPath();
    for (const [x, y, x2, y2] of segments) {
      context.moveTo(x, y);
      context.lineTo(x2, y2);
    }
    this.stroke(colour, width);
  }

  stroke(colour: Colour, width: number): void {
    this.context.strokeStyle = this.theme[colour];
    this.context.lineWidth = width;
    this.context.lineJoin = "round";
    this.context.stroke();
  }

  box(rect: Rect, colour: Colour, corner = 5): void {
    this.context.beginPath();
    this.context.roundRect(rect.x, rect.y, rect.width, rect.height, corner);
    this.context.fillStyle = this.theme[colour];
    this.context.fill();
  }

  squares(rects: Rect[], colour: Colour): void {
    this.context.fillStyle = this.theme[colour];
    for (const { x, y, width, height } of rects) this.context.fillRect(x, y, width, height);
  }

  frame({ x, y, width, height }: Rect, colour: Colour): void {
    this.context.strokeStyle = this.theme[colour];
    this.context.lineWidth = 2;
    this.context.strokeRect(x + 1, y + 1, width - 2, height - 2);
  }

  /** What is costly to make is kept from one frame to the next. */
  remembered<T>(key: string, make: () => T): T {
    if (!this.memory.has(key)) this.memory.set(key, make());
    return this.memory.get(key) as T;
  }

  disc(x: number, y: number, radius: number, fill: Colour, edge: Colour): void {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = this.theme[fill];
    context.strokeStyle = this.theme[edge];
    context.lineWidth = 1;
    context.fill();
    context.stroke();
  }

  /** Behind what is lit. */
  halo(x: number, y: number, radius: number): void {
    this.context.globalAlpha = 0.18;
    this.disc(x, y, radius, "accent", "accent");
    this.context.globalAlpha = 1;
  }

  arrow(x: number, y: number, dx: number, dy: number, width: number, colour: Colour): void {
    const length = Math.hypot(dx, dy);
    if (length < 1) return;
    const head = Math.min(3.4 * width, length / 2);
    const [u, v] = [(dx / length) * head, (dy / length) * head];
    const [neckX, neckY] = [x + dx - u, y + dy - v];
    this.lines([[x, y, neckX, neckY]], colour, Math.min(width, head / 2));
    const { context } = this;
    context.beginPath();
    context.moveTo(x + dx, y + dy);
    context.lineTo(neckX - 0.45 * v, neckY + 0.45 * u);
    context.lineTo(neckX + 0.45 * v, neckY - 0.45 * u);
    context.fillStyle = this.theme[colour];
    context.fill();
  }

  clipped(rect: Rect, draw: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(rect.x, rect.y, rect.width, rect.height);
    this.context.clip();
    draw();
    this.context.restore();
    this.font = "";
  }

  private useFont(variant: string, size: number): void {
    const font = `${variant} ${size}px ${FONT}`;
    if (font !== this.font) this.context.font = font;
    this.font = font;
  }

  private ems(text: string, variant: string): number {
    return this.remembered(`${variant}:${text}`, () => {
      this.useFont(variant, 100);
      return this.context.measureText(text).width / 100;
    });
  }
}
