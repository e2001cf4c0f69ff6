export type Viewer = typeof import("../main");

/** The viewer's code, which declares `dropswidgetViewer`. The last line holds it, gzipped. */
export function unpack(packed: string): Promise<string> {
  const line = packed.slice(packed.lastIndexOf("\n") + 1);
  const bytes = Uint8Array.from(atob(line), (character) => character.charCodeAt(0));
  const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).text();
}
