/** What a droplet or a bead holds, in words and numbers. */
import { Vector3 } from "three";
import { evaluate } from "../maths/harmonics";
import { clamp, complex, short } from "../maths/numbers";
import { turnRank } from "../maths/rotation";
import { NOISE } from "../maths/terms";
import { wignerValues } from "../maths/wigner";
import { productTerms, ranked, shareOf, usesPauli } from "../model/formula";
import { prefactorsOfGlyph } from "../model/operator";
import { shortsOf } from "../model/rows";
import { type Glyph, norm } from "../model/scene";
import { anglesOf, type Shown } from "../model/shown";
import type { State } from "../model/types";
import type { FieldMark } from "../model/wire";
import { camerasOf } from "../renderer/glyphs";
import type { Viewport } from "../renderer/viewport";
import { h } from "./dom";
import { restInWords, termElement } from "./typeset";

const MOST_TERMS = 27;
const MEANING = "; radius |f| of f = Σ c(j,m) Y(j,m)";

function coefficientRows(glyph: Glyph, view: Shown, most: number): string[] {
  const [values, unit] = [glyph.coefficients(view.row), glyph.trueUnit(view.row)];
  const floor = NOISE * norm(values);
  const rows: string[] = [];
  let first = 0;
  for (const j of glyph.ranks) {
    if (rows.length > most) break;
    const turned = turnRank(
      j,
      values.subarray(first, first + 4 * j + 2),
      anglesOf(glyph.panel, view),
    );
    const clean = turned.map((value) => (Math.abs(value) > floor ? value * unit : 0));
    for (let m = -j; m <= j; m++) {
      const [re, im] = clean.subarray(2 * (m + j));
      if (re || im) rows.push(`c(${j},${short(m)}) = ${complex(re, im)}`);
    }
    first += 4 * j + 2;
  }
  return rows.length > most ? [...rows.slice(0, most), "…"] : rows;
}

/** A bead's value in a direction of the fixed axes, with the sliders' rotation. */
function valueAlong(glyph: Glyph, state: State, view: Shown, direction: Vector3): string {
  const cameras = camerasOf(state, view);
  const seen = direction.clone().applyMatrix3(cameras[0]);
  const own = seen.applyMatrix3(cameras[Number(glyph.panel.turns)].clone().transpose());
  const theta = clamp(Math.acos(clamp(own.z, -1, 1)), 1e-6, Math.PI - 1e-6);
  const [[value]] = evaluate(glyph.ranks, glyph.coefficients(view.row), theta, [
    Math.atan2(own.y, own.x),
  ]);
  return short(Math.abs(value) < 1e-4 ? 0 : value * glyph.trueUnit(view.row));
}

/** The value of a bead under a point of the canvas, if the point is on it. */
export function valueUnder(
  glyph: Glyph,
  state: State,
  view: Shown,
  viewport: Viewport,
  x: number,
  y: number,
): string {
  const radius = glyph.bead * viewport.unit;
  const [u, v] = [(x - viewport.x(glyph.x)) / radius, (viewport.y(glyph.y) - y) / radius];
  if (!glyph.radius || glyph.panel.secret || !(u * u + v * v <= 1)) return "";
  const toFixed = camerasOf(state, view)[0].transpose();
  const direction = new Vector3(u, v, Math.sqrt(1 - u * u - v * v)).applyMatrix3(toFixed);
  const [theta, phi] = [
    Math.acos(clamp(direction.z, -1, 1)),
    Math.atan2(direction.y, direction.x),
  ].map((angle) => short(Math.round((angle * 180) / Math.PI)));
  return `${valueAlong(glyph, state, view, direction)} at θ = ${theta}°, φ = ${phi}°`;
}

/** An oscillator's value under the pointer; without one, at the origin. */
export function wignerUnder(
  field: FieldMark,
  view: Shown,
  viewport: Viewport,
  pointer: [number, number] | null,
): string {
  const centre = [viewport.x(field.at[0]), viewport.y(field.at[1])];
  const perPixel = field.reach / (field.half * viewport.unit);
  const [x, p] = [1, -1].map((sign, axis) =>
    Number((sign * ((pointer ?? centre)[axis] - centre[axis]) * perPixel).toFixed(2)),
  );
  const value = wignerValues(shortsOf(field.terms, view.row), [x], [p])[0] * field.step;
  const step = 10 ** Math.floor(Math.log10(field.peak / 300));
  return `W = ${short(Math.round(value / step) * step)} at x = ${short(x, 4)}, p = ${short(p, 4)}`;
}

function beadRows(glyph: Glyph, state: State, view: Shown): string[] {
  return [..."xyz"].map(
    (name, axis) =>
      `along ${name}: ${valueAlong(glyph, state, view, new Vector3().setComponent(axis, 1))}`,
  );
}

/** A droplet's terms. Beyond four spins, those of all droplets on its spins. */
function ownTerms(glyph: Glyph, view: Shown, most: number): HTMLElement | false {
  const { panel } = glyph;
  if (!panel.sectors || glyph.isPale) return false;
  const all = productTerms(panel, prefactorsOfGlyph(glyph, view), usesPauli(panel));
  const terms = ranked(all).slice(0, most);
  const isShared = !glyph.terms && glyph.key !== `${glyph.spins}` && glyph.spins.length > 1;
  const rest = restInWords(all.length - terms.length, 1 - shareOf(terms, all), true);
  return (
    all.length > 0 &&
    h(
      "div",
      { class: "dw-terms-of" },
      isShared && h("span", { class: "dw-rest" }, "All terms on these spins: "),
      ...terms.sort((a, b) => a.index - b.index).map((term, k) => termElement(term, k === 0)),
      h("span", { class: "dw-rest" }, rest),
    )
  );
}

export function card(glyph: Glyph, state: State, view: Shown, most: number): HTMLElement {
  const size = norm(glyph.coefficients(view.row)) * glyph.trueUnit(view.row);
  const boxes = glyph.tableau.map((row) =>
    h("div", {}, ...row.map((spin) => h("span", {}, `${spin}`))),
  );
  const blank = view.scene.timeline?.whyUndefined(view.row) ? "undefined here" : "empty";
  const { ranks } = glyph;
  const held = `rank ${ranks.length > 7 ? `${ranks[0]} to ${ranks.at(-1)}` : ranks.join(", ")}`;
  const facts = glyph.bead ? held : `${size ? `norm ${short(size, 4)}` : blank}; ${held}`;
  const terms = ownTerms(glyph, view, Math.min(most, MOST_TERMS));
  // While pointing, its terms say enough. A click adds the coefficients.
  const coefficients = () => (terms && most < MOST_TERMS ? [] : coefficientRows(glyph, view, most));
  const rows = glyph.bead ? beadRows(glyph, state, view) : coefficients();
  const label = `Tableau ${glyph.tableau.join(" / ")}`;
  return h(
    "div",
    { class: "dw-card" },
    h("b", {}, glyph.name),
    terms,
    h("div", { class: "dw-facts" }, facts, rows.length > 0 && !glyph.bead && MEANING),
    boxes.length > 0 &&
      h("div", { class: "dw-tableau", role: "img", "aria-label": label }, ...boxes),
    h(
      "div",
      { class: "dw-list dw-facts" },
      ...(glyph.panel.secret ? [] : rows).map((row) => h("span", {}, row)),
    ),
  );
}
