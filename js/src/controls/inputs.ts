/** Labelled inputs that follow the store. */
import { short } from "../maths/numbers";
import type { Key, State } from "../model/types";
import { button, h, type Scope, setText } from "./dom";

export type Choice = [value: string, name: string, whyNot?: string];

export function select(scope: Scope, label: string, key: Key, choices: Choice[]): HTMLElement {
  const options = choices.map(([value, name, whyNot]) =>
    h("option", { value, disabled: Boolean(whyNot), title: whyNot || undefined }, name),
  );
  const input = h("select", { "aria-label": label }, ...options);
  const isNumber = typeof scope.state[key] === "number";
  input.addEventListener("change", () =>
    scope.set({ [key]: isNumber ? Number(input.value) : input.value }),
  );
  scope.watch([key], () => {
    const value = String(scope.state[key]);
    if (![...input.options].some((option) => option.value === value))
      input.add(new Option(value, value));
    input.value = value;
  });
  return h("label", { class: "dw-field" }, h("span", {}, label), input);
}

export function checkbox(
  scope: Scope,
  label: string,
  key: Key,
  { read = (state: State) => Boolean(state[key]) } = {},
): HTMLElement {
  const input = h("input", { type: "checkbox", "aria-label": label });
  input.addEventListener("change", () => scope.set({ [key]: input.checked }));
  scope.watch([key, "_scene"], () => {
    input.checked = read(scope.state);
  });
  return h("label", { class: "dw-field" }, input, h("span", {}, label));
}

const THUMB = 16;

export interface Range {
  /** What stands beside the slider, and its full name for screen readers. */
  label: string;
  name?: string;
  key: Key;
  min: number;
  max: number;
  step: number;
  /** A drag that comes within a pixel of a multiple of this lands on it. */
  detent?: number;
  read(): number;
  write(value: number): void;
  /** Either a unit, which makes the value a field to type in, or a way to print it. */
  show: string | ((value: number) => string);
}

export function slider(scope: Scope, range: Range): HTMLElement {
  const { label, name = label, min, max, step, show } = range;
  const input = h("input", { type: "range", min, max, step, "aria-label": name });
  const typed = typeof show === "string";
  const field = typed
    ? h("input", { type: "number", step: "any", "aria-label": `${name}, exact` })
    : null;
  const text = h("span", { class: typed ? "dw-unit" : "dw-value" }, typed && show);
  let isDragged = false;
  for (const type of ["pointerdown", "keydown", "blur"]) {
    input.addEventListener(type, () => {
      isDragged = type === "pointerdown";
    });
  }
  input.addEventListener("input", () => {
    const { detent } = range;
    if (isDragged && detent) {
      const nearest = Math.round(input.valueAsNumber / detent) * detent;
      const pixel = (max - min) / Math.max(input.clientWidth - THUMB, 1);
      if (Math.abs(nearest - input.valueAsNumber) <= pixel) input.value = String(nearest);
    }
    range.write(input.valueAsNumber);
  });
  field?.addEventListener("change", () => {
    if (Math.abs(field.valueAsNumber) <= 1e6) range.write(field.valueAsNumber);
    field.value = String(range.read());
  });
  scope.watch([range.key], () => {
    const value = range.read();
    const words = typed ? `${short(value, 6)}${show}` : show(value);
    // The range only ever grows: shrinking would move the scale under a drag.
    if (typed && Math.abs(value) > Number(input.max)) {
      const end = Math.ceil((2 * Math.abs(value)) / step) * step;
      [input.min, input.max] = [String(-end), String(end)];
    }
    input.value = String(value);
    input.setAttribute("aria-valuetext", words);
    if (field) field.value = String(Number(value.toPrecision(6)));
    else setText(text, words);
  });
  return h(
    "div",
    { class: "dw-slider" },
    h("span", { class: "dw-name" }, label),
    input,
    field,
    text,
  );
}

export interface Toggle {
  label: string;
  name: string;
  numbers: number[];
  whyNot?: string;
}

/** Buttons that switch numbers in and out of a list, where null stands for all of them. */
export function toggles(
  scope: Scope,
  label: string,
  key: "keep" | "rotate_spins" | "only_spins" | "only_linearity",
  entries: Toggle[],
): HTMLElement {
  const everything = entries
    .flatMap((entry) => (entry.whyNot ? [] : entry.numbers))
    .sort((a, b) => a - b);
  const isOn = (number: number) => (scope.state[key] ?? everything).includes(number);
  const buttons = entries.map(({ label: text, name, numbers, whyNot }) => {
    const flip = () =>
      scope.set({ [key]: everything.filter((n) => isOn(n) !== numbers.includes(n)) });
    const element = button(text, flip, {
      class: "dw-toggle",
      "aria-label": name,
      disabled: Boolean(whyNot),
      title: whyNot,
    });
    scope.watch([key], () => element.setAttribute("aria-pressed", String(isOn(numbers[0]))));
    return element;
  });
  const flipAll = () => scope.set({ [key]: everything.every(isOn) ? [] : null });
  // No view can do without all its subsystems.
  const [text, action] =
    key === "keep" ? ["all", () => scope.set({ keep: null })] : ["all / none", flipAll];
  const all = entries.length > 4 && button(text, action, { "aria-label": `${label}: ${text}` });
  const attributes = { class: "dw-field dw-toggles", role: "group", "aria-label": label };
  return h("div", attributes, h("span", {}, label), ...buttons, all);
}

/** One toggle for each spin, or for each group of equivalent spins. */
export function spinToggles(state: State, verb: string): Toggle[] {
  const { spins, names, equivalent } = state._controls;
  return spins.flatMap((spin) => {
    const numbers = equivalent.find((group) => group.includes(spin)) ?? [spin];
    const label = numbers.map((member) => names[spins.indexOf(member)]).join(",");
    return numbers[0] === spin ? [{ label, name: `${verb} spin ${label}`, numbers }] : [];
  });
}
