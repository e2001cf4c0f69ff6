/** Light or dark, as the host has it. */
import type { Scope } from "./dom";

const HOST_MARKS = [
  "class",
  "style",
  "data-jp-theme-light",
  "data-theme",
  "data-vscode-theme-kind",
];

function parentOf(element: Element): Element | null {
  return element.parentElement ?? (element.getRootNode() as Partial<ShadowRoot>).host ?? null;
}

/** The nearest painted background decides. That also holds where a dark editor forces white. */
function hostIsDark(root: HTMLElement, prefersDark: boolean): boolean {
  for (let element = parentOf(root); element; element = parentOf(element)) {
    const colour = getComputedStyle(element).backgroundColor;
    const [red, green, blue, alpha = 1] = colour.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0, 0];
    if (colour.startsWith("rgb") && alpha > 0.5) return 0.3 * red + 0.6 * green + 0.1 * blue < 128;
  }
  return prefersDark && getComputedStyle(document.documentElement).colorScheme !== "normal";
}

/** Keeps the root's colours in step. */
export function followTheme(scope: Scope, root: HTMLElement, onChange: () => void): void {
  const preference = matchMedia("(prefers-color-scheme: dark)");
  const update = () => {
    const { theme, _style } = scope.state;
    const dark = theme === "auto" ? hostIsDark(root, preference.matches) : theme === "dark";
    const name = dark ? "dark" : "light";
    if (root.dataset.theme === name) return;
    root.dataset.theme = name;
    for (const [part, colour] of Object.entries(_style.themes[name])) {
      root.style.setProperty(`--dw-${part}`, colour);
    }
    onChange();
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  // A host may mark its new theme before the stylesheet has loaded.
  const observer = new MutationObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(update, 400);
    update();
  });
  for (const element of [document.documentElement, document.body]) {
    observer.observe(element, { attributeFilter: HOST_MARKS });
  }
  // The host's background is only known once the view is in the page.
  const arrival = new IntersectionObserver(update);
  arrival.observe(root);
  preference.addEventListener("change", update);
  scope.watch(["theme"], update);
  scope.own(() => {
    clearTimeout(timer);
    observer.disconnect();
    arrival.disconnect();
    preference.removeEventListener("change", update);
  });
}
