/** A chart with its bytes read as numbers. */
import { aligned, doubles } from "../model/rows";
import type { Bytes, WireChart, WireLine, WireStrip } from "../model/wire";

export type Range = [number, number];

export interface Line extends Omit<WireLine, "band"> {
  /** The lower and the upper edge, or nothing. */
  band: Float64Array[];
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
  const rowsOf = (bytes: Bytes) => {
    const shares = new Float64Array(new Float32Array(aligned(bytes)));
    const all = shares.map((share) => low + share * (high - low));
    return Array.from({ length: all.length / count }, (_, i) =>
      all.subarray(i * count, (i + 1) * count),
    );
  };
  const lines = rowsOf(wire.values).map((values, index) => {
    const { band } = wire.lines[index];
    return { ...wire.lines[index], values, band: band ? rowsOf(band) : [] };
  });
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
