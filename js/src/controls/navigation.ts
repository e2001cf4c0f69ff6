/** From an overview into detail and back: picked spins, the trail, and the pages of a list. */
import { shown } from "../model/shown";
import { SCENE_KEYS } from "../model/types";
import { button, fill, h, needsKernel, type Scope } from "./dom";
import { icon } from "./icons";

const MOST_PICKED = 3;

export class Navigation {
  readonly trail = h("nav", { class: "dw-trail dw-row", "aria-label": "Trail" });
  readonly hint = h("div", { class: "dw-hint dw-row" });

  constructor(
    private readonly scope: Scope,
    private readonly redraw: () => void,
  ) {
    const { state } = scope;
    const wire = () => shown(state).scene.wire;
    scope.watch(["_controls", "only_spins", "only_linearity"], () => this.setPicked([]));
    scope.watch(SCENE_KEYS, () => this.setPicked(state.picked ?? []));
    const identity = () => [wire().isDetail, !wire().page, state.only_spins, state.only_linearity];
    scope.rebuild(this.trail, SCENE_KEYS, identity, (inner) => [
      ...(wire().isDetail ? this.steps() : []),
      wire().page && this.pager(inner),
    ]);
  }

  list(linearity: number): void {
    if (!this.scope.state._offline) this.scope.set({ only_linearity: [linearity], page: 0 });
  }

  /** A pair opens at once; single spins are collected first. */
  pick(spins: number[]): void {
    const before = this.scope.state.picked ?? [];
    const undoes = spins.length === 1 && before.includes(spins[0]);
    const all = undoes
      ? before.filter((spin) => spin !== spins[0])
      : [...new Set([...before, ...spins])];
    const most = Math.min(MOST_PICKED, this.scope.state._controls.spins.length);
    if (spins.length > 1 || all.length >= most) this.open(all.length > most ? spins : all);
    else this.setPicked(all);
  }

  private open(spins: number[]): void {
    this.scope.set({ only_spins: spins.toSorted((a, b) => a - b), page: 0 });
  }

  private named(spins: number[]): string {
    const { names, spins: all } = this.scope.state._controls;
    const list = spins.map((spin) => names[all.indexOf(spin)] ?? spin).join(", ");
    return `spin${spins.length === 1 ? "" : "s"} ${list}`;
  }

  private setPicked(spins: number[]): void {
    const { state } = this.scope;
    state.picked = spins;
    const { tiles, bars } = shown(state).scene;
    const invitation = `Click ${bars.length ? "a bar, " : ""}a pair or up to three spins.`;
    const choices = [
      button(`Show ${this.named(spins)}`, () => this.open(spins), { class: "dw-primary" }),
      button("Clear", () => this.setPicked([])),
    ];
    const isLive = tiles.length > 0 && !state._offline;
    fill(this.hint, ...(!isLive ? [] : spins.length ? choices : [invitation]));
    this.redraw();
  }

  private steps(): (HTMLElement | string)[] {
    const { scope } = this;
    const { only_spins: spins, only_linearity: counts } = scope.state;
    const back = (label: string, patch: object) =>
      needsKernel(
        scope,
        button(label, () => scope.set({ ...patch, page: 0, selected: null })),
      );
    const here = (label: string) => h("b", { "aria-current": "location" }, label);
    const steps: HTMLElement[] = [back("Overview", { only_spins: null, only_linearity: null })];
    if (spins)
      steps.push(
        counts ? back(this.named(spins), { only_linearity: null }) : here(this.named(spins)),
      );
    if (counts)
      steps.push(here(`droplets on ${counts.join(", ")} spin${`${counts}` === "1" ? "" : "s"}`));
    return steps.flatMap((step, index) => (index ? ["›", step] : [step]));
  }

  private pager(scope: Scope): HTMLElement {
    const page = () => shown(scope.state).scene.wire.page;
    const turn = (label: string, by: number) =>
      button(
        icon(by < 0 ? "left" : "right"),
        () => scope.set({ page: (page()?.number ?? 0) + by }),
        {
          class: "dw-icon",
          "aria-label": label,
        },
      );
    const [back, forward, text] = [turn("Previous page", -1), turn("Next page", 1), h("span")];
    const pager = h("span", { class: "dw-field dw-pager" }, text, back, forward);
    scope.watch(SCENE_KEYS, () => {
      const { number = 0, total = 1, text: words = "" } = page() ?? {};
      text.textContent = words;
      back.hidden = forward.hidden = total < 2;
      [back.disabled, forward.disabled] = [number === 0, number === total - 1];
      needsKernel(scope, pager);
    });
    return pager;
  }
}
