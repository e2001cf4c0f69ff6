/** A slider and a box for each parameter. The one that stands for time has only its box here. */
import { short } from "../maths/numbers";
import { shown } from "../model/shown";
import type { Store } from "../model/store";
import type { Slider } from "../model/wire";
import { h, needsKernel, type Scope } from "./dom";
import { PLAIN_TEXT } from "./typing";

/** Python works text out. */
type Values = Record<string, number | string>;

/** So that a slider stops at round numbers, or at round fractions of π. */
function stepsOver(span: number): number {
  const twelfths = (12 * span) / Math.PI;
  return twelfths > 0.5 && Math.abs(twelfths - Math.round(twelfths)) < 1e-9 ? 240 : 200;
}

/** At most one request is on its way. Of all later ones, only the latest waits here. */
class Requests {
  private sent: Values = {};
  private waiting: Values = {};

  constructor(private readonly store: Store) {}

  get pending(): Values {
    return { ...this.sent, ...this.waiting };
  }

  ask(name: string, value: number | string): void {
    this.waiting[name] = value;
    this.advance();
  }

  advance(): void {
    if (this.store.waiting) return;
    [this.sent, this.waiting] = [this.waiting, {}];
    if (Object.keys(this.sent).length === 0) return;
    const { state } = this.store;
    const time = state._sliders.find((slider) => slider.isTime);
    const now = time ? { [time.name]: presentTime(this.store) } : {};
    this.store.set({ values: { ...state.values, ...now, ...this.sent } as Record<string, number> });
  }
}

function presentTime({ state }: Store): number {
  const { scene, row } = shown(state);
  return scene.timeline?.times?.[row] ?? 0;
}

const requests = new WeakMap<Store, Requests>();

function requestsOf({ store }: Scope): Requests {
  const found = requests.get(store) ?? new Requests(store);
  requests.set(store, found);
  return found;
}

/** What a page can work out with no Python: 0.5, 2pi/3 or 30°. */
function plainNumber(text: string): number {
  const plain = text.replaceAll("−", "-").replace(/[\s*]/g, "");
  const match = /^(-?)([\d.]+(?:e-?\d+)?)?(pi|π|°)?(?:\/([\d.]+))?$/i.exec(plain);
  if (!match?.[2] && !match?.[3]) return Number.NaN;
  const [, sign, number = "1", unit, below = "1"] = match;
  const factor = !unit ? 1 : unit === "°" ? Math.PI / 180 : Math.PI;
  return (Number(sign + number) * factor) / Number(below);
}

/** `take` says whether it could. The box leaves alone what is being typed. */
function valueBox(name: string, read: () => number | string, take: (text: string) => boolean) {
  const box = h("input", { type: "text", "aria-label": `${name}, exact`, ...PLAIN_TEXT });
  let isTouched = false;
  const show = () => {
    const value = read();
    if (!isTouched) box.value = typeof value === "string" ? value : short(value, 5);
  };
  box.addEventListener("input", () => {
    isTouched = true;
  });
  box.addEventListener("change", () => {
    isTouched = false;
    box.setAttribute("aria-invalid", String(Boolean(box.value.trim()) && !take(box.value)));
    show();
  });
  return { box, show };
}

/** It stands in the place of the time's readout. */
export function sweptBox(scope: Scope, { name, low, high }: Slider): HTMLElement {
  const { state } = scope;
  const { box, show } = valueBox(
    name,
    () => requestsOf(scope).pending[name] ?? presentTime(scope.store),
    (text) => {
      scope.set({ playing: false });
      if (!state._offline) requestsOf(scope).ask(name, text);
      const [line, share] = [shown(state).scene.timeline, (plainNumber(text) - low) / (high - low)];
      const isInside = share > -1e-9 && share < 1 + 1e-9;
      if (state._offline && line && isInside)
        scope.set({ frame: line.frames[line.rowNear(share)] });
      return isInside || !state._offline;
    },
  );
  scope.watch(["frame", "_scene", "_reply"], show);
  return h("label", { class: "dw-exact" }, h("span", {}, `${name} =`), box);
}

function parameterRow(scope: Scope, { name, low, high }: Slider): HTMLElement {
  const own = requestsOf(scope);
  const read = () => own.pending[name] ?? scope.state.values[name] ?? low;
  const steps = stepsOver(high - low);
  const range = h("input", { type: "range", min: 0, max: steps, "aria-label": name });
  const { box, show } = valueBox(name, read, (text) => {
    own.ask(name, text);
    return true;
  });
  const follow = () => {
    const value = read();
    if (typeof value === "number") range.value = String((steps * (value - low)) / (high - low));
    show();
    range.setAttribute("aria-valuetext", box.value);
  };
  range.addEventListener("input", () => {
    own.ask(name, low + (range.valueAsNumber / steps) * (high - low));
    follow();
  });
  scope.watch(["values", "_reply"], follow);
  const label = h("span", { class: "dw-name", title: name }, name);
  return needsKernel(scope, h("div", { class: "dw-slider dw-exact" }, label, range, box));
}

/** Call it before anything else that shows a parameter, so that a reply is taken in first. */
export function parameterSliders(outer: Scope, root: HTMLElement): HTMLElement {
  const { state } = outer;
  const own = requestsOf(outer);
  outer.watch(["_reply"], () => own.advance());
  outer.watch(["_reply", "_ticket"], () => {
    const isWaiting = outer.store.waiting && Object.keys(own.pending).length > 0;
    root.toggleAttribute("data-waiting", isWaiting);
    root.setAttribute("aria-busy", String(isWaiting));
  });
  const sliders = () => (state._sliders ?? []).filter((slider) => !slider.isTime);
  const host = h("div", { class: "dw-parameters", role: "group", "aria-label": "Parameters" });
  return outer.rebuild(host, ["_sliders"], sliders, (scope) => [
    ...sliders().map((slider) => parameterRow(scope, slider)),
    state._offline &&
      sliders().length > 0 &&
      h("small", {}, "These sliders need Python. This view keeps their values."),
  ]);
}
