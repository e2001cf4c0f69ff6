/** A run's sample, offsets and couplings, and which subsystems are kept. */
import { roundBelow, short } from "../maths/numbers";
import { h, needsKernel, type Scope } from "./dom";
import { type Range, slider, toggles } from "./inputs";

const ALL_PAIRS_UP_TO = 4;

function limits(values: number[], least: number): { min: number; max: number; step: number } {
  const max = roundBelow(Math.max(least, ...values.map((value) => 2.5 * Math.abs(value))));
  return { min: -max, max, step: roundBelow(max / 200) };
}

function pairsOf(scope: Scope): number[][] {
  const count = scope.state.offsets?.length ?? 0;
  if (count > ALL_PAIRS_UP_TO) return (scope.state.couplings ?? []).map(([a, b]) => [a, b]);
  const spins = Array.from({ length: count }, (_, index) => index + 1);
  return spins.flatMap((a) => spins.slice(a).map((b) => [a, b]));
}

function sliders(scope: Scope): HTMLElement[] {
  const { state } = scope;
  const [offsets, couplings] = [() => state.offsets ?? [], () => state.couplings ?? []];
  const shifts = offsets().map((_, index) =>
    slider(scope, {
      label: `ν ${index + 1}`,
      name: `Offset of spin ${index + 1}`,
      key: "offsets",
      ...limits(offsets(), 50),
      read: () => offsets()[index] ?? 0,
      write: (value) => scope.set({ offsets: offsets().with(index, value) }),
      show: " Hz",
    }),
  );
  const strengths = pairsOf(scope).map(([a, b]) => {
    const isThis = (entry: number[]) => entry[0] === a && entry[1] === b;
    return slider(scope, {
      label: `J ${a},${b}`,
      name: `Coupling of spins ${a} and ${b}`,
      key: "couplings",
      ...limits(
        couplings().map((entry) => entry[2]),
        20,
      ),
      read: () => couplings().find(isThis)?.[2] ?? 0,
      write(value) {
        const others = couplings().filter((entry) => !isThis(entry));
        const all: [number, number, number][] = [...others, [a, b, value]];
        scope.set({ couplings: all.sort((p, q) => p[0] - q[0] || p[1] - q[1]) });
      },
      show: " Hz",
    });
  });
  return [...shifts, ...strengths].map((control) => needsKernel(scope, control));
}

/** A slider that picks one of many, with a box that goes back to their average. */
function oneOrAverage(
  scope: Scope,
  what: string,
  range: Omit<Range, "read" | "write"> & { key: "member" | "position" },
) {
  const { key } = range;
  const average = h("input", { type: "checkbox", "aria-label": `Average of ${what}` });
  const write = (value: number | null) => scope.set({ [key]: value });
  average.addEventListener("change", () => write(average.checked ? null : 0));
  const picker = slider(scope, { ...range, read: () => scope.state[key] ?? 0, write });
  scope.watch([key], () => {
    average.checked = scope.state[key] === null;
    picker.classList.toggle("dw-idle", average.checked);
  });
  const label = h("label", { class: "dw-field" }, average, h("span", {}, `Average of ${what}`));
  return [label, picker].map((control) => needsKernel(scope, control));
}

function sampleControls(scope: Scope): HTMLElement[] {
  const { members, hasGradients } = scope.state._controls;
  const slices = { label: "Slice", key: "position", min: -1, max: 1, step: 0.02 } as const;
  const ensemble = {
    label: "Member",
    key: "member",
    min: 0,
    max: members.length - 1,
    step: 1,
  } as const;
  return [
    ...(hasGradients
      ? oneOrAverage(scope, "the sample", { ...slices, show: (z) => short(z) })
      : []),
    ...(members.length ? oneOrAverage(scope, "the ensemble", { ...ensemble, show: String }) : []),
  ];
}

function keepToggles(scope: Scope): HTMLElement[] {
  const { subsystems } = scope.state._controls;
  if (subsystems.length < 2) return [];
  const entries = subsystems.map(({ number, name, levels, whyNot }) => ({
    label: levels > 2 ? `${name} (${levels} levels)` : name,
    name: `Keep subsystem ${name}`,
    numbers: [number],
    whyNot,
  }));
  return [
    needsKernel(scope, toggles(scope, "Keep", "keep", entries)),
    h("small", {}, "What is switched off is traced out."),
  ];
}

export function systemTab(outer: Scope): HTMLElement {
  const { state } = outer;
  const identity = () => {
    const { subsystems, members, hasGradients } = state._controls;
    return [state.offsets?.length, pairsOf(outer), subsystems, members.length, hasGradients];
  };
  return outer.rebuild(
    h("div", { class: "dw-stack" }),
    ["offsets", "couplings", "_controls"],
    identity,
    (scope) => [...sampleControls(scope), ...sliders(scope), ...keepToggles(scope)],
  );
}
