/** What each widget carries. It finds the viewer, and unpacks it once a page. */
import type { Link, Model } from "../model/store";
import { known } from "./known";
import { unpack, type Viewer } from "./unpack";

declare const BUILD: string;

const REFERENCE = "IPY_MODEL_";
const page = globalThis as unknown as Record<string, Promise<Viewer> | undefined>;
/** Whether a message from Python has reached this widget. Each loads this module anew. */
let hasHeard = false;

/** In a Jupyter kernel, all widgets refer to one that holds the viewer. */
const isShared = (model: Model) => String(model.get("_viewer")).startsWith(REFERENCE);

/** A host may have lost the widget that holds it, as VS Code does on a reload. Python makes another. */
async function sharedViewer(link: Link, triesLeft = 2): Promise<string> {
  try {
    const id = String(link.get("_viewer")).slice(REFERENCE.length);
    return String((await link.widget_manager.get_model(id)).get("_packed"));
  } catch (error) {
    if (!triesLeft || link.comm_live === false) throw error;
    const replaced = new Promise<void>((done) => link.once("change:_viewer", done));
    link.send({ lost: "viewer" });
    await replaced;
    return sharedViewer(link, triesLeft - 1);
  }
}

async function load(model: Model, link?: Link): Promise<Viewer> {
  const code = await unpack(link ? await sharedViewer(link) : String(model.get("_viewer")));
  const parts = [code, "export default dropswidgetViewer;"];
  const url = URL.createObjectURL(new Blob(parts, { type: "text/javascript" }));
  try {
    return (await import(url)).default;
  } finally {
    URL.revokeObjectURL(url);
  }
}

export default {
  initialize({ model }: { model: Model }): (() => void) | undefined {
    if (!isShared(model)) return undefined;
    model.on("change:_scene", () => {
      hasHeard = true;
    });
    const entry = { id: String(model.get("_uid")), manager: model.widget_manager };
    known.widgets.add(entry);
    known.dispatchEvent(new Event("widget"));
    return () => known.widgets.delete(entry);
  },

  async render({
    model,
    el,
  }: {
    model: Model;
    el: HTMLElement;
  }): Promise<(() => void) | undefined> {
    const key = `dropswidget-${BUILD}`;
    const id = String(model.get("_uid"));
    const link = isShared(model) ? await model.widget_manager.get_model(id) : undefined;
    page[key] ??= load(model, link);
    const viewer = await page[key].catch((error) => {
      page[key] = undefined;
      el.textContent = `dropswidget's viewer did not load (${error}). Run the cell again.`;
    });
    return viewer?.render(model, el, link, hasHeard);
  },
};
