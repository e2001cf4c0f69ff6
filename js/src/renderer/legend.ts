/** The phase wheel, the axes, the scale bar and the colour bars. */
import { type Matrix3, Vector3 } from "three";
import { roundBelow, short } from "../maths/numbers";
import type { Shown } from "../model/shown";
import type { State } from "../model/types";
import type { Ramp, WireScene } from "../model/wire";
import { phaseColour } from "./colours";
import { onlyShades, shadeStrength } from "./overview";
import type { Pen } from "./pen";
import type { Viewport } from "./viewport";

const HEIGHTS = { wheel: 94, axes: 100, scale: 56, ramp: 56 };

export const legendHeight = (wire: WireScene): number =>
  (wire.hasBeads ? 0 : HEIGHTS.wheel + HEIGHTS.scale) +
  HEIGHTS.axes +
  wire.ramps.length * HEIGHTS.ramp;

function drawWheel(pen: Pen, x: number, y: number, wheel: number[]): void {
  const { context } = pen;
  context.beginPath();
  context.arc(x, y, 19, 0, 2 * Math.PI);
  context.strokeStyle = pen.remembered(`wheel ${x} ${y} ${wheel}`, () => {
    const gradient = context.createConicGradient(0, x, y);
    const steps = wheel.length / 3;
    for (let step = 0; step <= steps; step++) {
      // A canvas turns clockwise, and the phase counter-clockwise.
      const colour = phaseColour(wheel, (-2 * Math.PI * step) / steps).map(Math.round);
      gradient.addColorStop(step / steps, `rgb(${colour})`);
    }
    return gradient;
  });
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

function drawRamp(pen: Pen, x: number, y: number, ramp: Ramp, colours: string[], gain: number) {
  const gradient = pen.context.createLinearGradient(x - 38, y, x + 38, y);
  colours.forEach((colour, index) => {
    gradient.addColorStop(index / (colours.length - 1), colour);
  });
  pen.squares([{ x: x - 38, y: y - 5, width: 76, height: 10 }], "band");
  pen.context.fillStyle = gradient;
  pen.context.fillRect(x - 38, y - 5, 76, 10);
  pen.text(ramp.title, x, y - 14, 11, { colour: "muted", room: 104 });
  ramp.ticks.forEach((tick, index) => {
    pen.text(short(tick * gain, index === 1 ? 1 : 2), x + 38 * (index - 1), y + 14, 10, {
      colour: "muted",
      room: 33,
    });
  });
}

export function drawLegend(
  pen: Pen,
  state: State,
  view: Shown,
  camera: Matrix3,
  viewport: Viewport,
) {
  const { legend: rect, unit } = viewport;
  const opacity = Math.round(255 * shadeStrength(state, view, viewport)).toString(16);
  const { wire } = view.scene;
  const gain = view.scene.gainAt(view.row);
  const parts: [height: number, draw: (x: number, y: number) => void][] = [];
  if (!wire.hasBeads)
    parts.push([
      HEIGHTS.wheel,
      (x, y) => drawWheel(pen, x, y, state._style.palettes[state.palette]),
    ]);
  parts.push([HEIGHTS.axes, (x, y) => drawAxes(pen, x, y + 6, camera)]);
  const perPixel = ((wire.unit ?? 0) * gain) / (unit * state.scale);
  if (perPixel && !onlyShades(state, view, viewport))
    parts.push([HEIGHTS.scale, (x, y) => drawScale(pen, x, y - 8, perPixel)]);
  for (const ramp of wire.ramps) {
    const bytes = state._style.ramps[state.palette][ramp.name];
    const colours = bytes
      ? [0, 3, 6].map((first) => `rgb(${bytes.slice(first, first + 3)})`)
      : [`${pen.theme.shade}00`, pen.theme.shade + opacity];
    const factor = bytes ? gain / state.scale : gain;
    parts.push([HEIGHTS.ramp, (x, y) => drawRamp(pen, x, y, ramp, colours, factor)]);
  }
  const total = parts.reduce((sum, [height]) => sum + height, 0);
  const squeeze = Math.max(Math.min(1, rect.height / total), 0.8);
  let top = rect.y + (rect.height - total * squeeze) / 2;
  parts.forEach(([height, draw], index) => {
    const across = rect.x + ((index + 0.5) * rect.width) / parts.length;
    if (rect.width > rect.height * 1.5) draw(across, rect.y + rect.height / 2);
    else draw(rect.x + rect.width / 2, top + (height * squeeze) / 2);
    top += height * squeeze;
  });
}
