/** The line above a strip: what its curves are, and their values at the present frame. */
import { button, h, type Scope, setText, svg } from "../controls/dom";
import { short } from "../maths/numbers";
import type { Line, Strip } from "./data";
import { heatColour } from "./heat";
import type { Sight } from "./plot";
import { readout } from "./scales";

export interface Key {
  element: HTMLElement;
  /** Of a heat map it shows one row. */
  show(point: number, row: number): void;
}

export const withUnit = (line: Line, strip: Strip, point: number): string =>
  `${readout(line.values[point], line.step)} ${strip.unit}`.trim();

export function heatStops(strip: Strip, sight: Sight): string[] {
  const shares =
    strip.range[0] < 0 ? [-1, -2 / 3, -1 / 3, 0, 1 / 3, 2 / 3, 1] : [0, 1 / 3, 2 / 3, 1];
  return shares.map((share) => `rgb(${heatColour(sight.style.heat, share).map(Math.round)})`);
}

/** It keeps its width, so that the names hold still while the values change. */
function valueBox(line: Line, strip: Strip): HTMLElement {
  const box = h("span", { class: "dw-reading" });
  const widest = Math.max(...strip.range.map((end) => readout(end, line.step).length));
  box.style.minWidth = `${widest + 1 + ((strip.unit && strip.unit.length + 1) || 0)}ch`;
  return box;
}

function heatKey(strip: Strip, sight: Sight): Key {
  const [bar, value] = [h("i", { class: "dw-heat-bar" }), h("span", { class: "dw-reading" })];
  bar.style.background = `linear-gradient(to right, ${heatStops(strip, sight)})`;
  const [low, high] = strip.range.map((end) => short(end, 2));
  const scale = h("span", { class: "dw-heat-scale" }, low, bar, `${high} ${strip.unit}`);
  return {
    element: h("div", { class: "dw-key dw-heat-key" }, strip.title, scale, value),
    show(point, row) {
      const line = strip.lines[row];
      setText(value, `${line.row}: ${withUnit(line, strip, point)}`);
    },
  };
}

export function keyOf(scope: Scope, strip: Strip, sight: Sight, hasValues: boolean): Key {
  if (strip.isHeat) return heatKey(strip, sight);
  const values = hasValues ? strip.lines.map((line) => valueBox(line, strip)) : [];
  const names = strip.lines.map((line, index) => {
    const { name } = line;
    const flip = () => {
      const others = scope.state._hidden.filter((other) => other !== name);
      scope.set({ _hidden: scope.state._hidden.includes(name) ? others : [...others, name] });
    };
    const stroke = {
      stroke: sight.style.colours[line.colour],
      "stroke-dasharray": sight.style.dashes[line.dash].join(" "),
    };
    const swatch = svg(
      "svg",
      { viewBox: "0 0 20 8", "aria-hidden": "true" },
      svg("path", { d: "M0 4h20", ...stroke }),
    );
    const element = button(swatch, flip, { title: `${name}: show or hide` });
    element.append(h("span", { class: "dw-curve" }, name));
    scope.watch(["_hidden"], () =>
      element.setAttribute("aria-pressed", String(!scope.state._hidden.includes(name))),
    );
    return h("span", { class: "dw-entry" }, element, values[index]);
  });
  return {
    element: h("div", { class: "dw-key" }, ...names),
    show(point) {
      values.forEach((box, index) => {
        setText(box, withUnit(strip.lines[index], strip, point));
      });
    },
  };
}
