/** What the reader points at, so that the picture, the formula and the matrix light up together. */
import { prefactorsOfGlyph } from "../model/operator";
import type { Glyph } from "../model/scene";
import { shown } from "../model/shown";
import { CONTENT_KEYS } from "../model/types";
import type { WirePanel } from "../model/wire";
import type { Scope } from "./dom";

/** Tells whether the terms of a droplet, as prefactors, hold what is pointed at. */
type Test = (prefactors: Float64Array) => boolean;

export class Pointing {
  private pointed: Glyph | null = null;
  private part: { panel: WirePanel; test: Test } | null = null;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly redraw: () => void,
  ) {
    scope.watch(CONTENT_KEYS, () => this.lightDroplets());
  }

  /** The droplet of this panel under the pointer, or else the selected one. */
  dropletOf(panel: WirePanel): Glyph | undefined {
    const { state } = this.scope;
    if (this.pointed) return this.pointed.panel === panel ? this.pointed : undefined;
    return shown(state).scene.glyphs.find((i) => i.panel === panel && i.key === state.selected);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  atDroplet(glyph: Glyph | null): void {
    if (glyph === this.pointed) return;
    this.pointed = glyph;
    for (const listener of this.listeners) listener();
  }

  /** At a term or an element of the matrix; without a panel, at none. */
  atPart(panel?: WirePanel, test?: Test): void {
    this.part = panel && test ? { panel, test } : null;
    this.lightDroplets();
    this.redraw();
  }

  private lightDroplets(): void {
    const [{ state }, part] = [this.scope, this.part];
    if (!part) {
      state.lit = undefined;
      return;
    }
    const view = shown(state);
    state.lit = view.scene.glyphs.filter(
      (glyph) =>
        glyph.panel === part.panel && !glyph.isPale && part.test(prefactorsOfGlyph(glyph, view)),
    );
  }
}
