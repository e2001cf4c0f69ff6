/** Takes over a widget's messages, where its host has stopped delivering them.
 *
 * anywidget 0.11 drops them for good if the page stalls for 2 s while the widget's module loads.
 */
import type { Link, Message } from "./store";

const PATIENCE_MS = 1000;
const REFERENCE = "IPY_MODEL_";

const rescued = new WeakSet<Link>();

async function deliver(link: Link, { content: { data }, buffers = [] }: Message): Promise<void> {
  if (data.method === "custom") link.trigger("msg:custom", data.content, buffers);
  if (data.method !== "update") return;
  const { state, buffer_paths: paths = [] } = data;
  paths.forEach((path, index) => {
    const buffer = buffers[index];
    const parent = path.slice(0, -1).reduce((part, key) => part[key] as typeof state, state);
    parent[path[path.length - 1]] = ArrayBuffer.isView(buffer) ? buffer : new DataView(buffer);
  });
  if (typeof state.layout === "string") {
    state.layout = await link.widget_manager.get_model(state.layout.slice(REFERENCE.length));
  }
  link.set_state(state);
}

function takeOver(link: Link): void {
  if (!link.comm || link.comm_live === false || rescued.has(link)) return;
  rescued.add(link);
  let queue = Promise.resolve();
  link.comm.on_msg((message) => {
    queue = queue.then(() => deliver(link, message)).catch(console.error);
  });
  link.send({ lost: "state" });
}

/** Python answers every new view. If it is only busy, taking over does no harm. */
export function expectAnswer(link: Link): () => void {
  const events = ["msg:custom", "change:_scene"];
  const timer = setTimeout(() => takeOver(link), PATIENCE_MS);
  const stop = () => {
    clearTimeout(timer);
    for (const event of events) link.off(event, stop);
  };
  for (const event of events) link.on(event, stop);
  return stop;
}
