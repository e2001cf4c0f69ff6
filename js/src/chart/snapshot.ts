/** The chart as a large picture, for the button that saves the view. */

import { short } from "../maths/numbers";
import { shown } from "../model/shown";
import type { State } from "../model/types";
import type { Pen } from "../renderer/pen";
import type { Rect } from "../renderer/rect";
import type { Chart, Line, Strip } from "./data";
import { heatStops, withUnit } from "./key";
import { drawStrip, footOf, inSight, RIGHT, type Sight, TOP, yTicksOf } from "./plot";
import { gutterFor } from "./scales";

const [HEAD, KEY_ROW] = [24, 19];

/** Returns its height. */
function drawKey(pen: Pen, strip: Strip, sight: Sight, rect: Rect, value: (line: Line) => string) {
  const { context } = pen;
  let [x, y] = [rect.x, rect.y + KEY_ROW / 2];
  const write = (text: string, colour: "ink" | "muted") => {
    pen.text(text, x, y, 12, { align: "left", colour });
    x += pen.width(text, 12) + 5;
  };
  if (strip.isHeat) {
    write(strip.title, "ink");
    write(short(strip.range[0], 2), "muted");
    pen.gradient({ x, y: y - 4.5, width: 70, height: 9 }, heatStops(strip, sight));
    x += 75;
    write(`${short(strip.range[1], 2)} ${strip.unit}`, "muted");
  }
  for (const line of strip.isHeat ? [] : inSight(strip, sight)) {
    const width = 30 + pen.width(`${line.name} ${value(line)}`, 12);
    if (x > rect.x && x + width > rect.x + rect.width) [x, y] = [rect.x, y + KEY_ROW];
    context.save();
    context.setLineDash(sight.style.dashes[line.dash]);
    Object.assign(context, { strokeStyle: sight.style.colours[line.colour], lineWidth: 2.4 });
    context.stroke(new Path2D(`M${x} ${y}h20`));
    context.restore();
    x += 24;
    write(value(line) ? `${line.name}:` : line.name, "ink");
    write(`${value(line)} `, "muted");
  }
  return y + KEY_ROW / 2 - rect.y;
}

export async function drawChart(
  pen: Pen,
  state: State,
  chart: Chart,
  sight: Sight,
  rect: Rect,
  zoom: number,
): Promise<void> {
  pen.text(chart.title, rect.x + 4, rect.y + HEAD / 2, 13, { align: "left", variant: "600" });
  const point = chart.points?.[shown(state).plainRow];
  const share = (rect.height - HEAD - 30) / chart.strips.length;
  const gutter = gutterFor(chart.strips.flatMap((strip) => yTicksOf(chart, strip, sight, share)));
  for (const [index, strip] of chart.strips.entries()) {
    const room = { ...rect, x: rect.x + gutter, y: rect.y + HEAD + index * share };
    const value = (line: Line) => (point === undefined ? "" : withUnit(line, strip, point));
    const top = room.y + drawKey(pen, strip, sight, { ...room, width: rect.width - gutter }, value);
    const foot = footOf(chart, strip);
    const height = Math.max(room.y + share - top + foot - 6, foot + 20);
    const size = { width: rect.width, height, gutter, zoom };
    const plot = drawStrip(document.createElement("div"), chart, strip, sight, size);
    await new Promise((done) => setTimeout(done)); // uPlot draws once the script has returned.
    pen.context.drawImage(plot.ctx.canvas, rect.x, top, rect.width, height);
    plot.destroy();
    const [from, to] = sight.window;
    const now = point === undefined ? -1 : (chart.places[point] - from) / (to - from);
    const x = room.x + now * (rect.width - gutter - RIGHT);
    if (now >= 0 && now <= 1) pen.lines([[x, top + TOP, x, top + height - foot]], "muted", 1.5);
  }
}
