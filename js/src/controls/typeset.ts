/** Terms as elements, with italic symbols and subscripts. */
import { signedNumber, type Term } from "../model/formula";
import { h } from "./dom";

const DIGITS = 3;

/** Its words, which also tell whether it has to be typeset anew. */
export function termParts(term: Term, isFirst: boolean) {
  const [sign, number] = signedNumber(term, DIGITS);
  const lead = `${isFirst ? (sign === "+" ? "" : sign) : `${sign} `}${number && `${number} `}`;
  const factors = term.factors();
  return { lead, factors, name: factors.flat().join("") };
}

export function termElement(term: Term, isFirst: boolean): HTMLElement {
  const { lead, factors } = termParts(term, isFirst);
  const product = factors.flatMap(([symbol, subscript, after]) => [
    subscript ? h("i", {}, symbol) : symbol,
    subscript && h("sub", {}, subscript),
    after,
  ]);
  // The first child holds the number, and is there even when that is empty.
  return h("span", { class: "dw-term" }, document.createTextNode(lead), ...product, " ");
}

export function restInWords(count: number, share: number, isComplete: boolean): string {
  if (!isComplete) return "+ further terms";
  const percent = share >= 0.01 ? `${Math.round(100 * share)}%` : "<1%";
  return count ? `+ ${count} more (${percent})` : "";
}
