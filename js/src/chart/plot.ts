/** One strip of a chart, drawn by uPlot. */
import uPlot from "uplot";
import type { Theme } from "../model/types";
import type { CurveStyle } from "../model/wire";
import { FONT } from "../renderer/pen";
import type { Chart, Line, Range, Strip } from "./data";
import { heatImage } from "./heat";
import { rowTicks, type Tick, xTicks, yRange, yTicks } from "./scales";

/** Pixels around the plotting area. */
export const [TOP, RIGHT, BETWEEN, X_AXIS] = [5, 16, 6, 36];

const BAND_OPACITY = "1c";
const UNSEEN = { stroke: "transparent", points: { show: false } };

/** How a chart is looked at. */
export interface Sight {
  window: Range;
  hidden: string[];
  theme: Theme;
  style: CurveStyle;
}

export const inSight = (strip: Strip, sight: Sight): Line[] =>
  strip.lines.filter((line) => strip.isHeat || !sight.hidden.includes(line.name));

export const footOf = (chart: Chart, strip: Strip): number =>
  strip === chart.strips.at(-1) ? X_AXIS : BETWEEN;

export function yTicksOf(chart: Chart, strip: Strip, sight: Sight, height: number): Tick[] {
  const pixels = Math.max(height - TOP - footOf(chart, strip), 1);
  if (strip.isHeat) return rowTicks(strip, pixels);
  return yTicks(yRange(chart, strip, inSight(strip, sight), sight.window), pixels);
}

/** uPlot takes only null for a gap. */
const withGaps = (values: Float64Array) =>
  values.some(Number.isNaN) ? Array.from(values, (v) => (Number.isNaN(v) ? null : v)) : values;

function underlay(chart: Chart, strip: Strip, sight: Sight, plot: uPlot): void {
  const { ctx, bbox } = plot;
  ctx.save();
  if (strip.isHeat) {
    const image = heatImage(chart, strip, sight.window, Math.ceil(bbox.width), sight.style.heat);
    ctx.imageSmoothingEnabled = false;
    ctx.drawImage(image, bbox.left, bbox.top, bbox.width, bbox.height);
  } else {
    ctx.fillStyle = sight.theme.band;
    const { edges } = chart.axis;
    const xOf = (place: number) =>
      Math.min(Math.max(plot.valToPos(place, "x", true), bbox.left), bbox.left + bbox.width);
    for (let step = 1; step < edges.length - 1; step += 2) {
      const left = xOf(edges[step]);
      ctx.fillRect(left, bbox.top, xOf(edges[step + 1]) - left, bbox.height);
    }
  }
  ctx.restore();
}

export interface Room {
  width: number;
  height: number;
  gutter: number;
  /** How many times larger than that it is drawn. */
  zoom: number;
}

export function drawStrip(
  host: HTMLElement,
  chart: Chart,
  strip: Strip,
  sight: Sight,
  { width, height, gutter, zoom }: Room,
): uPlot {
  const { theme, style, window } = sight;
  const lines = strip.isHeat ? [] : inSight(strip, sight);
  const [range, foot] = [yRange(chart, strip, lines, window), footOf(chart, strip)];
  const axis = (ticks: Tick[], size: number, isNamed: boolean): uPlot.Axis => ({
    size: size * zoom,
    gap: 2 * zoom,
    space: 1e-6,
    splits: () => ticks.map(([place]) => place),
    values: () => ticks.map(([, label]) => (isNamed ? label : "")),
    font: `${11 * zoom}px ${FONT}`,
    stroke: theme.muted,
    ticks: { stroke: theme.muted, width: zoom, size: 4 * zoom },
    border: { show: true, stroke: theme.muted, width: zoom },
    grid: { show: false },
  });
  const across = xTicks(chart.axis, window, width - gutter - RIGHT);
  const label = {
    label: chart.axis.label,
    labelSize: 16 * zoom,
    labelFont: `${12 * zoom}px ${FONT}`,
  };
  const grid = { show: !strip.isHeat, stroke: `${theme.line}66`, width: zoom };
  const series = lines.map((line): uPlot.Series => {
    const colour = style.colours[line.colour];
    return {
      stroke: colour,
      width: 1.7 * zoom,
      pxAlign: false,
      dash: style.dashes[line.dash].map((length) => length * zoom * uPlot.pxRatio),
      points: { show: chart.hasDots, size: 6 * zoom, fill: colour },
    };
  });
  const banded = lines.filter((line) => line.band.length);
  // Without any series, uPlot would draw no y axis.
  const edges = lines.length ? banded.flatMap((line) => line.band) : [chart.places.map(() => 0)];
  const options: uPlot.Options = {
    width: width * zoom,
    height: height * zoom,
    padding: [TOP * zoom, RIGHT * zoom, 0, 0],
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false, range: () => window }, y: { range: () => range } },
    axes: [
      foot === X_AXIS ? { ...axis(across, foot - 16, true), ...label } : axis(across, foot, false),
      { ...axis(yTicksOf(chart, strip, sight, height), gutter, true), grid },
    ],
    series: [{}, ...edges.map(() => UNSEEN), ...series],
    bands: banded.map((line, index) => ({
      series: [2 * index + 2, 2 * index + 1],
      fill: `${style.colours[line.colour]}${BAND_OPACITY}`,
    })),
    hooks: { drawClear: [(plot) => underlay(chart, strip, sight, plot)] },
  };
  const values = [...edges, ...lines.map((line) => line.values)].map(withGaps);
  return new uPlot(options, [chart.places, ...values] as uPlot.AlignedData, host);
}
