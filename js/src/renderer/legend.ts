/** The phase wheel, the axes and the scale bar. */
import { type Matrix3, Vector3 } from "three";
import { roundBelow, short } from "../maths/numbers";
import { phaseColour } from "./fallback";
import type { Pen } from "./pen";
import type { Rect } from "./viewport";

function drawWheel(pen: Pen, x: number, y: number, wheel: number[]): void {
  const { context } = pen;
  const gradient = context.createConicGradient(0, x, y);
  const steps = wheel.length / 3;
  for (let step = 0; step <= steps; step++) {
    // A canvas turns clockwise, and the phase counter-clockwise.
    const colour = phaseColour(wheel, (-2 * Math.PI * step) / steps).map(Math.round);
    gradient.addColorStop(step / steps, `rgb(${colour})`);
  }
  context.beginPath();
  context.arc(x, y, 19, 0, 2 * Math.PI);
  context.strokeStyle = gradient;
  context.lineWidth = 10;
  context.stroke();
  const marks: [string, number, number][] = [
    ["0", 32, 0],
    ["π/2", 0, -33],
    ["π", -32, 0],
    ["−π/2", 0, 34],
  ];
  for (const [text, dx, dy] of marks) pen.text(text, x + dx, y + dy, 11, { colour: "muted" });
}

function drawAxes(pen: Pen, x: number, y: number, camera: Matrix3): void {
  [..."xyz"].forEach((name, axis) => {
    const tip = new Vector3().setFromMatrix3Column(camera, axis);
    const length = Math.hypot(tip.x, tip.y);
    pen.arrow(x, y, 28 * tip.x, -28 * tip.y, 1.5);
    const [dx, dy] = length > 0.15 ? [tip.x, tip.y].map((v) => v * (28 + 9 / length)) : [-8, -8];
    pen.text(name, x + dx, y - dy, 12, { variant: "italic" });
  });
}

function drawScale(pen: Pen, x: number, y: number, perPixel: number): void {
  const value = roundBelow(70 * perPixel);
  const half = value / perPixel / 2;
  const ends = [x - half, x + half].map((end) => [end, y - 3, end, y + 3]);
  pen.lines([[x - half, y, x + half, y], ...ends], "ink", 1.2);
  pen.text(`|f| = ${short(value)}`, x, y + 14, 11, { colour: "muted" });
}

export function drawLegend(
  pen: Pen,
  rect: Rect,
  wheel: number[],
  camera: Matrix3,
  perPixel: number | null,
): void {
  const [x, y] = [rect.x + rect.width / 2, rect.y + rect.height / 2];
  const [dx, dy] = rect.width > rect.height * 1.5 ? [Math.min(rect.width / 3, 115), 0] : [0, 1];
  drawWheel(pen, x - dx, y - 78 * dy, wheel);
  drawAxes(pen, x, y + (dy ? 24 : 4), camera);
  if (perPixel) drawScale(pen, x + dx, y + (dy ? 88 : -4), perPixel);
}
