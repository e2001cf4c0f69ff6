/** An operator as a sum of named terms. dropswidget/_drops/formula.py does the same in Python. */
import { short } from "../maths/numbers";
import { turnedKet } from "../maths/rotation";
import { factorsOf, NOISE } from "../maths/terms";
import { type Prefactors, prefactorsOf, sectorsOf } from "./operator";
import { Frames, norm } from "./scene";
import { anglesOf, type Shown } from "./shown";
import type { WireFormula, WirePanel } from "./wire";

export type Factor = [symbol: string, subscript: string, after: string];

export interface Term {
  /** Its place among the panel's prefactors, or in the ket. */
  index: number;
  re: number;
  im: number;
  /** Its norm, up to a factor that all terms share. */
  size: number;
  isIdentity: boolean;
  factors(): Factor[];
}

const LEADING = 1e-3;
const MOST_DIGITS = 10;
const kets = new WeakMap<WireFormula, Frames>();

/** One digit for each spin, or its m where there are too many levels for that. */
export function basisName(index: number, levels: number[]): string {
  const byNumber = Math.max(...levels) > MOST_DIGITS;
  let rest = index;
  const names = levels.toReversed().map((count) => {
    const level = rest % count;
    rest = (rest - level) / count;
    const twice = count - 1 - 2 * level;
    const size = count % 2 ? Math.abs(twice) / 2 : `${Math.abs(twice)}/2`;
    return byNumber ? `${twice < 0 ? "−" : "+"}${size}` : level;
  });
  return names.toReversed().join(byNumber ? "," : "");
}

function ketTerms(panel: WirePanel, formula: WireFormula, view: Shown): Term[] {
  const count = formula.levels.reduce((product, levels) => product * levels, 1);
  const frames = kets.get(formula) ?? new Frames(formula.kets ?? new ArrayBuffer(0), count);
  kets.set(formula, frames);
  const ket = turnedKet(frames.at(view.row, 0, count), formula.levels, anglesOf(panel, view));
  const sizes = Array.from({ length: count }, (_, k) => Math.hypot(ket[2 * k], ket[2 * k + 1]));
  const [top, floor] = [Math.max(...sizes), 3 * NOISE * norm(ket)];
  const first = sizes.findIndex((size) => size > LEADING * top);
  const [cos, sin] = [ket[2 * first] / sizes[first], ket[2 * first + 1] / sizes[first]];
  return sizes.flatMap((size, index) => {
    const [a, b] = [ket[2 * index], ket[2 * index + 1]];
    const [re, im] = [a * cos + b * sin, b * cos - a * sin].map((x) =>
      Math.abs(x) > floor ? x : 0,
    );
    const factors = (): Factor[] => [[`|${basisName(index, formula.levels)}⟩`, "", ""]];
    return re || im ? [{ index, re, im, size, isIdentity: false, factors }] : [];
  });
}

/** As product operators, or as Pauli words. */
export function productTerms(panel: WirePanel, values: Prefactors, isPauli: boolean): Term[] {
  const terms: Term[] = [];
  for (const sector of sectorsOf(panel)) {
    const factor = isPauli ? 0.5 ** sector.spins.length : 1;
    for (let own = 0, index = sector.first; own < sector.count; own++, index++) {
      const [re, im] = [values[2 * index], values[2 * index + 1]];
      if (!re && !im) continue;
      terms.push({
        index,
        re: re * factor,
        im: im * factor,
        size: Math.hypot(re, im) * Math.sqrt(sector.weight),
        isIdentity: sector.spins.length === 0,
        factors: () => factorsOf(sector, own, isPauli),
      });
    }
  }
  return terms;
}

/** A part of a pure state is no ket, so it is written in the nearest other notation. */
export const usesPauli = ({ formula }: WirePanel): boolean =>
  formula !== null && formula.notation !== "spin" && formula.levels.every((count) => count === 2);

export const hasFormula = ({ formula, sectors }: WirePanel): boolean =>
  Boolean(formula && (formula.kets ?? sectors));

export function formulaTerms(panel: WirePanel, view: Shown): Term[] {
  return panel.formula?.kets
    ? ketTerms(panel, panel.formula, view)
    : productTerms(panel, prefactorsOf(panel, view), usesPauli(panel));
}

/** Equal sizes keep their order, whatever rounding has done to them. */
export function ranked(terms: Term[]): Term[] {
  const top = terms.reduce((most, term) => Math.max(most, term.size), 0);
  const level = (term: Term) => Math.round(1e4 * Math.log(term.size / top));
  return terms.toSorted((a, b) => level(b) - level(a));
}

/** The share of the squared norm that some of the terms have, the identity aside. */
export function shareOf(some: Term[], all: Term[]): number {
  const squared = (terms: Term[]) =>
    terms.reduce((sum, term) => sum + (term.isIdentity ? 0 : term.size ** 2), 0);
  return squared(some) / (squared(all) || 1);
}

/** Its sign, and the rest. That is empty for 1. */
export function signedNumber({ re, im }: Term, digits: number): [string, string] {
  // A part that the other would round away is left out.
  const least = 0.5 * 10 ** -digits * Math.hypot(re, im);
  const [a, b] = [re, im].map((part) => (Math.abs(part) > least ? part : 0));
  if (a && b)
    return ["+", `(${short(a, digits)} ${b < 0 ? "−" : "+"} ${short(Math.abs(b), digits)}i)`];
  const size = short(Math.abs(a || b), digits);
  return [(a || b) < 0 ? "−" : "+", `${size === "1" ? "" : size}${b ? "i" : ""}`];
}

/** All terms as text that dropswidget reads back, or as LaTeX. */
export function written(terms: Term[], isLatex: boolean): string {
  const factor = ([symbol, subscript, after]: Factor) =>
    isLatex
      ? symbol.replace("Id", "\\mathbb{1}").replace("⟩", "\\rangle") +
        (subscript && `_{${subscript}}`) +
        after
      : symbol.replace("⟩", ">") + subscript + after;
  const pieces = terms.map((term) => {
    const [sign, plain] = signedNumber(term, isLatex ? 4 : 6);
    const number = isLatex ? plain.replace(/e(−?\d+)/g, "\\times 10^{$1}") : plain;
    const product = term.factors().map(factor).join(" ");
    return `${sign} ${number}${number && (isLatex ? "\\," : " ")}${product}`;
  });
  const sum = pieces.join(" ").replaceAll("−", "-");
  return sum.replace(/^\+ /, "").replace(/^- /, "-") || "0";
}
