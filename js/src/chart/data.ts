/** A chart with its bytes read as numbers. */
import { aligned, doubles } from "../model/rows";
import type { WireChart, WireLine, WireStrip } from "../model/wire";

export type Range = [number, number];

export interface Line extends WireLine {
  /** NaN is a gap. */
  values: Float64Array;
}

export interface Strip extends Omit<WireStrip, "lines" | "values"> {
  lines: Line[];
}

export interface Chart extends Omit<WireChart, "places" | "points" | "strips"> {
  places: Float64Array;
  /** For each row of the time line, its point. Null if the chart is not against time. */
  points: Uint32Array | null;
  strips: Strip[];
}

function stripOf(wire: WireStrip, count: number): Strip {
  const [low, high] = wire.range;
  const shares = new Float32Array(aligned(wire.values));
  const all = new Float64Array(shares).map((share) => low + share * (high - low));
  const lines = wire.lines.map((line, index) => ({
    ...line,
    values: all.subarray(index * count, (index + 1) * count),
  }));
  return { ...wire, lines };
}

const decoded = new WeakMap<WireChart, Chart>();

export function chartOf(wire: WireChart): Chart {
  let chart = decoded.get(wire);
  if (!chart) {
    const places = doubles(wire.places);
    const points = wire.points && new Uint32Array(aligned(wire.points));
    const strips = wire.strips.map((strip) => stripOf(strip, places.length));
    chart = { ...wire, places, points, strips };
    decoded.set(wire, chart);
  }
  return chart;
}
