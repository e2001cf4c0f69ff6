/** Jupyter evaluates this module again for every widget, so the viewer is unpacked once a page. */
import type { Model } from "./model/store";

declare const PACKED: string;
declare const BUILD: string;

type Viewer = typeof import("./main");

async function unpack(): Promise<Viewer> {
  const bytes = Uint8Array.from(atob(PACKED), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const code = await new Response(stream).text();
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  try {
    return await import(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

const shared = globalThis as unknown as Record<string, Promise<Viewer> | undefined>;

function viewer(): Promise<Viewer> {
  const key = `dropswidget-${BUILD}`;
  shared[key] ??= unpack();
  return shared[key];
}

Object.assign(globalThis, {
  dropswidgetPage: async (parent: HTMLElement, json: string) => (await viewer()).page(parent, json),
});

export default {
  async render({ model, el }: { model: Model; el: HTMLElement }): Promise<() => void> {
    return (await viewer()).render(model, el);
  },
};
