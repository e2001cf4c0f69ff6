/** The small plot under the time slider. */
import { short } from "../maths/numbers";
import { doubles } from "../model/rows";
import type { Scene, Timeline } from "../model/scene";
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
const COLUMNS = 1000;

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

function plot(timeline: Timeline, kind: string): HTMLElement[] {
  const given = timeline.wire.curves;
  if (!given) return [];
  const numbers = doubles(given.values);
  const count = numbers.length / given.names.length;
  const curves = given.names.map((name, i) => ({
    name,
    values: numbers.subarray(i * count, (i + 1) * count),
  }));
  const { span } = given;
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
  const frame = { viewBox: `0 0 ${COLUMNS} 100`, preserveAspectRatio: "none", role: "img" };
  const baseline = svg("path", { d: `M0,${yOf(0)}H${COLUMNS}`, class: "dw-baseline" });
  const picture = svg(
    "svg",
    { ...frame, "aria-label": `Plot of ${kind}` },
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
      h("span", {}, `${kind} without rotation, ${short(low)} to ${short(high)}:`),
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
    fill(host, ...(scene.timeline?.last && kind !== "none" ? plot(scene.timeline, kind) : []));
  });
  return host;
}
