/** A run's offsets and couplings, and which subsystems are kept. */
import { roundBelow } from "../maths/numbers";
import { h, needsKernel, type Scope } from "./dom";
import { slider, toggles } from "./inputs";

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

function keepToggles(scope: Scope): HTMLElement[] {
  const { subsystems } = scope.state._controls;
  if (subsystems.length < 2) return [h("small", {}, "There is one spin, so nothing to trace out.")];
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
  const identity = () => [state.offsets?.length, pairsOf(outer), state._controls.subsystems];
  return outer.rebuild(
    h("div", { class: "dw-stack" }),
    ["offsets", "couplings", "_controls"],
    identity,
    (scope) => [...sliders(scope), ...keepToggles(scope)],
  );
}
