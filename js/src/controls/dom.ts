/** Building blocks for controls. Text only ever becomes text nodes. */
import type { Store } from "../model/store";
import type { Key, State } from "../model/types";

type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

export const NEEDS_KERNEL =
  "Greyed-out controls need a Python kernel, and this view has none. In a notebook, run its cell.";

/** One view's hold on the store. What it watches is let go together. */
export class Scope {
  private readonly cleanups: (() => void)[] = [];

  /** The state is the store's, seen through one object that takes what holds for this view only. */
  constructor(
    readonly store: Store,
    readonly state: State = Object.create(store.state),
  ) {}

  set(patch: Partial<State>): void {
    this.store.set(patch);
  }

  watch(keys: readonly Key[], callback: () => void): void {
    this.own(this.store.watch(keys, callback));
  }

  own(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  /** Fill an element, and again whenever `identity` gives something new. Focus survives the rest. */
  rebuild(
    host: HTMLElement,
    keys: readonly Key[],
    identity: () => unknown,
    build: (scope: Scope) => Child[],
  ): HTMLElement {
    let [inner, last] = [new Scope(this.store, this.state), ""];
    this.own(() => inner.dispose());
    this.watch(keys, () => {
      const now = JSON.stringify([identity()]);
      if (now === last) return;
      inner.dispose();
      [inner, last] = [new Scope(this.store, this.state), now];
      fill(host, ...build(inner));
    });
    return host;
  }

  dispose(): void {
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }
}

export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

function withAttributes<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElement(tag), attributes), ...children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(withAttributes(element, attributes), ...children);
}

export function button(
  label: Child,
  action: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

export function setText(element: HTMLElement, text: string): void {
  const { firstChild } = element;
  // Keeping the node spares the browser from restyling what is around it.
  if (text && firstChild instanceof Text && !firstChild.nextSibling) {
    if (firstChild.data !== text) firstChild.data = text;
  } else if (element.textContent !== text) element.textContent = text;
}

/** Disable the inputs of a control where there is no kernel, and say why. */
export function needsKernel<E extends HTMLElement>(scope: Scope, control: E): E {
  if (scope.state._offline) {
    control.title = NEEDS_KERNEL;
    for (const input of [control, ...control.querySelectorAll("*")]) {
      if ("disabled" in input) input.disabled = true;
    }
  }
  return control;
}
