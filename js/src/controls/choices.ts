/** The choices of an exercise: a letter, with a formula or a spectrum unless it names a picture. */
import { roundBelow, short } from "../maths/numbers";
import type { Choice } from "../model/wire";
import { button, h, needsKernel, type Scope, svg } from "./dom";

const [WIDTH, HEIGHT, AXIS] = [240, 96, 16];

function spectrum({ letter, spectrum: heights, ends: [from, to] }: Choice): SVGElement {
  const points = heights.map(
    (height, k) => `${(WIDTH * k) / (heights.length - 1)},${(HEIGHT / 2) * (1 - 0.96 * height)}`,
  );
  const step = roundBelow((to - from) / 2.5);
  const ticks = [];
  for (let k = Math.ceil(from / step); k * step < to; k++) {
    const x = (WIDTH * (k * step - from)) / (to - from);
    if (x > 12 && x < WIDTH - 32)
      ticks.push(svg("text", { x, y: HEIGHT + 13 }, short(k * step, 6)));
  }
  const frame = { viewBox: `0 0 ${WIDTH} ${HEIGHT + AXIS}`, role: "img" };
  return svg(
    "svg",
    { ...frame, "aria-label": `Spectrum ${letter}` },
    svg("polyline", { points: points.join(" ") }),
    ...ticks,
    svg("text", { x: WIDTH - 10, y: HEIGHT + 13 }, "Hz"),
  );
}

export function choiceButtons(outer: Scope): HTMLElement {
  const { state } = outer;
  const choices = () => state._exercise?.choices ?? [];
  const host = h("div", { class: "dw-choices", role: "group", "aria-label": "Choices" });
  return outer.rebuild(host, ["_exercise"], choices, (scope) =>
    choices().map((choice) => {
      const { letter, text } = choice;
      const element = button(h("b", {}, letter), () => scope.set({ answer: letter }));
      element.append(text, choice.spectrum.length ? spectrum(choice) : "");
      scope.watch(["answer"], () =>
        element.setAttribute("aria-pressed", String(state.answer === letter)),
      );
      return needsKernel(scope, element);
    }),
  );
}
