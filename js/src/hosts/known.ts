/** The widgets that exist in this page. Their loaders enter them, and the Lab extension looks. */
import type { Finder } from "../model/store";

interface Known extends EventTarget {
  widgets: Set<{ id: string; manager: Finder }>;
}

const page = globalThis as { dropswidgetKnown?: Known };
// Saved notebooks carry loaders of other versions, so this shape must stay.
page.dropswidgetKnown ??= Object.assign(new EventTarget(), { widgets: new Set<never>() });

export const known: Known = page.dropswidgetKnown;
