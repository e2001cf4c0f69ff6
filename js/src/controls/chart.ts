/** The small plot under the time slider. */
import { short } from "../maths/numbers";
import { doubles } from "../model/rows";
import { norm, type Scene, type Timeline } from "../model/scene";
import { shown } from "../model/shown";
import { fill, h, type Scope, svg } from "./dom";

const COLOURS = [
  "#3b82f6",
  "#e8710a",
  "#16a34a",
  "#db2777",
  "#8b5cf6",
  "#0ea5b7",
  "#b08900",
  "#dc2626",
];
const DASHES = ["", "7 4", "2 4"];
const MOST_CURVES = 16;
const MOST_OF_A_PAGE = 5;
const MOST_TILES = 6;
const COLUMNS = 1000;

interface Curve {
  name: string;
  values: Float64Array;
}

function normCurves(scene: Scene, timeline: Timeline): Curve[] {
  const curves = scene.items
    .filter((item) => item.radius > 0 && !item.offScale)
    .map((item) => {
      const values = timeline.frames.map((_, row) =>
        timeline.whyUndefined(row) ? Number.NaN : norm(item.coefficients(row)) * item.trueUnit(row),
      );
      return { name: item.name, values, top: range([values])[1] };
    });
  const most = scene.wire.page ? MOST_OF_A_PAGE : MOST_CURVES;
  const largest = new Set(curves.toSorted((a, b) => b.top - a.top).slice(0, most));
  return curves.filter((curve) => largest.has(curve));
}

/** An overview has too many droplets for a curve each. */
function totalCurves(scene: Scene, timeline: Timeline): Curve[] {
  return ["all single spins", "all pairs"].map((name, index) => {
    const tiles = scene.tiles.filter((tile) => tile.spins.length === index + 1);
    const items = tiles.flatMap((tile) => tile.items.map((i) => scene.items[i]));
    const at = (row: number) =>
      norm(items.map((item) => norm(item.coefficients(row)) * item.trueUnit(row)));
    return {
      name,
      values: timeline.frames.map((_, row) => (timeline.whyUndefined(row) ? Number.NaN : at(row))),
    };
  });
}

function range(lists: Float64Array[]): [number, number] {
  let [low, high] = [0, 0];
  for (const values of lists) {
    for (const value of values)
      [low, high] = [Math.min(low, value || 0), Math.max(high, value || 0)];
  }
  return [low, high];
}

/** Points that share a column are merged into their extremes, so no peak gets lost. NaN is a gap. */
function pathOf(
  values: Float64Array,
  xOf: (index: number) => number,
  yOf: (value: number) => number,
) {
  let [path, pen] = ["", "M"];
  for (let first = 0, next = 0; first < values.length; first = next) {
    const column = Math.round(xOf(first) * COLUMNS);
    let [low, high] = [values[first], values[first]];
    for (; next < values.length && Math.round(xOf(next) * COLUMNS) === column; next++) {
      [low, high] = [Math.min(low, values[next]), Math.max(high, values[next])];
    }
    const heights = low === high ? [low] : [values[first], low, high, values[next - 1]];
    for (const height of heights) {
      if (!Number.isNaN(height)) path += `${pen}${column},${yOf(height).toFixed(1)}`;
      pen = Number.isNaN(height) ? "M" : "L";
    }
  }
  return path;
}

function plot(scene: Scene, timeline: Timeline, kind: string): HTMLElement[] {
  const given = timeline.wire.curves;
  const numbers = given && doubles(given.values);
  const count = given && numbers ? numbers.length / given.names.length : timeline.last + 1;
  const curves =
    given && numbers
      ? given.names.map((name, i) => ({
          name,
          values: numbers.subarray(i * count, (i + 1) * count),
        }))
      : (scene.tiles.length > MOST_TILES ? totalCurves : normCurves)(scene, timeline);
  const span = given?.span;
  const [low, high] = range(curves.map((curve) => curve.values));
  const xOf = (index: number) => (span ? index / (count - 1) : timeline.positions[index]);
  const yOf = (value: number) => 96 - (92 * (value - low)) / (high - low || 1);
  // Equal curves are common, so dashes let those underneath show through.
  const stroke = (index: number) => ({
    stroke: COLOURS[index % COLOURS.length],
    "stroke-dasharray": span ? "" : DASHES[index % DASHES.length],
  });
  const paths = curves.map((curve, i) =>
    svg("path", { d: pathOf(curve.values, xOf, yOf), ...stroke(i) }),
  );
  const what = given ? kind : scene.wire.hasBeads ? "norms of the beads" : "norms";
  const frame = { viewBox: `0 0 ${COLUMNS} 100`, preserveAspectRatio: "none", role: "img" };
  const baseline = svg("path", { d: `M0,${yOf(0)}H${COLUMNS}`, class: "dw-baseline" });
  const picture = svg(
    "svg",
    { ...frame, "aria-label": `Plot of ${what}` },
    baseline,
    ...(span ? paths.reverse() : paths),
  );
  const swatch = (i: number) =>
    svg(
      "svg",
      { viewBox: "0 0 18 8", "aria-hidden": "true" },
      svg("path", { d: "M0 4h18", ...stroke(i) }),
    );
  const ticks =
    span &&
    [0, 0.25, 0.5, 0.75, 1].map((share) => {
      const value = span[0] + share * (span[1] - span[0]);
      return h(
        "span",
        {},
        `${short(Math.abs(value) < Math.abs(span[1] - span[0]) / 500 ? 0 : value, 4)} ${given.unit}`,
      );
    });
  return [
    h(
      "div",
      { class: `dw-plot ${span ? "dw-tall" : "dw-seeks"}` },
      picture,
      !span && h("div", { class: "dw-cursor" }),
    ),
    ...(ticks ? [h("div", { class: "dw-ticks" }, ...ticks)] : []),
    h(
      "div",
      { class: "dw-key" },
      h("span", {}, `${what}${given ? " without rotation" : ""}, ${short(low)} to ${short(high)}:`),
      ...curves.map((curve, index) => h("span", {}, swatch(index), curve.name)),
    ),
  ];
}

export function chart(scope: Scope): HTMLElement {
  const host = h("div");
  let [drawn, kind]: [Scene | null, string] = [null, ""];
  scope.watch(["_scene", "_turned", "curves"], () => {
    const { scene } = shown(scope.state);
    const hides = [kind, scope.state.curves].includes("none");
    if (scene === drawn && !hides) return;
    [drawn, kind] = [scene, scope.state.curves];
    fill(
      host,
      ...(scene.timeline?.last && kind !== "none" ? plot(scene, scene.timeline, kind) : []),
    );
  });
  return host;
}
