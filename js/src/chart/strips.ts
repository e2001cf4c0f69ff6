/** The strips of a chart, one above the other. Only their cursors and values follow the frame. */
import type uPlot from "uplot";
import { h, type Scope } from "../controls/dom";
import { placeCursor, presentShare } from "../controls/seeking";
import { clamp } from "../maths/numbers";
import { shown } from "../model/shown";
import type { Chart, Strip } from "./data";
import { GESTURES, listenForGestures } from "./gestures";
import { keyOf } from "./key";
import { drawStrip, footOf, RIGHT, type Sight, TOP, yTicksOf } from "./plot";
import { gutterFor } from "./scales";

function stripView(scope: Scope, chart: Chart, strip: Strip, sight: Sight) {
  const { state } = scope;
  const key = keyOf(scope, strip, sight, chart.points !== null);
  const names = strip.isHeat ? strip.title : strip.lines.map((line) => line.name).join(", ");
  const label = `Chart of ${names} against ${chart.axis.label}. ${GESTURES}`;
  const cursor = h("div", { class: "dw-cursor", "data-heat": strip.isHeat, hidden: !chart.points });
  const area = h(
    "div",
    { class: "dw-plot", tabindex: 0, role: "img", "aria-label": label },
    cursor,
  );
  area.style.inset = `${TOP}px ${RIGHT}px ${footOf(chart, strip)}px var(--dw-gutter)`;
  let row = 0;
  const follow = () => {
    if (!chart.points) return;
    key.show(chart.points[Math.min(shown(state).plainRow, chart.points.length - 1)], row);
    placeCursor(cursor, presentShare(state));
  };
  listenForGestures(scope, chart, area, ({ height, by = 0 }) => {
    const count = strip.lines.length;
    row = clamp(height === undefined ? row + by : Math.floor(height * count), 0, count - 1);
    if (strip.isHeat) follow();
  });
  const canvas = h("div", { class: "dw-canvas" });
  const body = h("div", { class: "dw-strip" }, canvas, area);
  body.style.flexBasis = `${footOf(chart, strip)}px`;
  return { strip, follow, elements: [key.element, body], body, canvas };
}

/** `onGutter` hears how much room the y axes take, so that the slider can line up. */
export function stripViews(
  scope: Scope,
  chart: Chart,
  sight: () => Sight,
  onGutter: (pixels: number) => void,
): HTMLElement[] {
  const views = chart.strips.map((strip) => stripView(scope, chart, strip, sight()));
  let plots: uPlot[] = [];
  const clear = () => {
    for (const plot of plots.splice(0)) plot.destroy();
  };
  const draw = () => {
    const sizes = views.map(({ body }) => ({ width: body.clientWidth, height: body.clientHeight }));
    if (!sizes[0]?.width) return;
    const now = sight();
    const gutter = gutterFor(
      views.flatMap(({ strip }, index) => yTicksOf(chart, strip, now, sizes[index].height)),
    );
    onGutter(gutter);
    clear();
    plots = views.map(({ canvas, strip }, index) =>
      drawStrip(canvas, chart, strip, now, { ...sizes[index], gutter, zoom: 1 }),
    );
  };
  const observer = new ResizeObserver(draw);
  for (const { body } of views) observer.observe(body);
  scope.watch(["_window", "_hidden"], draw);
  const follow = () => {
    request = 0;
    for (const view of views) view.follow();
  };
  let request = 0;
  follow();
  // Once for each picture, and after it: changed text would make its canvas wait for new styles.
  scope.watch(["frame", "_window"], () =>
    queueMicrotask(() => {
      request ||= requestAnimationFrame(follow);
    }),
  );
  scope.own(() => {
    cancelAnimationFrame(request);
    observer.disconnect();
    clear();
  });
  return views.flatMap((view) => view.elements);
}
