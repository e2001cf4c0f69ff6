/** The JupyterLab extension: an output shows its picture, and the live view once its widget exists. */
import type { IRenderMime } from "@jupyterlab/rendermime-interfaces";
import { Panel, Widget } from "@lumino/widgets";
import type { Link } from "../model/store";
import { known } from "./known";
import { type Exercise, keepWork } from "./work";

const MIME_TYPE = "application/vnd.dropswidget.view+json";
/** The widget's own renderer has -10, and the lowest wins. */
const RANK = -20;
const HOW = "This is a saved picture. Run the cell to make it live.";
/** A widget that is just being made should not be called saved. */
const PATIENCE_MS = 1000;

interface Own {
  model_id: string;
  exercise?: Exercise;
}

function still(data: IRenderMime.IMimeModel["data"]): Widget {
  const [widget, image] = [new Widget(), document.createElement("img")];
  const [line, words] = [document.createElement("p"), String(data["text/plain"] ?? "")];
  const png = data["image/png"];
  if (png) Object.assign(image, { src: `data:image/png;base64,${png}`, alt: words });
  image.style.maxWidth = "100%";
  line.textContent = HOW;
  line.style.cssText = "margin:4px 0;color:var(--jp-content-font-color2);visibility:hidden";
  setTimeout(() => line.style.removeProperty("visibility"), PATIENCE_MS);
  widget.node.classList.add("dw-still", "tex2jax_ignore", "mathjax_ignore");
  const question = document.createElement("p");
  question.textContent = (data[MIME_TYPE] as { prompt?: string }).prompt ?? "";
  question.style.cssText = "margin:0;white-space:pre-wrap";
  widget.node.append(question, png ? image : words, line);
  return widget;
}

class Output extends Panel implements IRenderMime.IRenderer {
  private waiting = new AbortController();
  private keeping = new AbortController();

  constructor(private readonly resolver: unknown) {
    super();
  }

  async renderModel(output: IRenderMime.IMimeModel): Promise<void> {
    const { data, trusted } = output;
    this.waiting.abort();
    this.keeping.abort();
    [this.waiting, this.keeping] = [new AbortController(), new AbortController()];
    this.showOnly(still(data));
    if (!trusted) return;
    const { model_id: id, exercise } = data[MIME_TYPE] as unknown as Own;
    // Without our type, the output goes to Jupyter's own renderer of widgets.
    const handOver = (error: unknown) => {
      console.warn("dropswidget leaves this output to Jupyter:", error);
      const { [MIME_TYPE]: _, ...others } = data;
      if (!this.isDisposed) output.setData({ data: others });
    };
    const look = () => void this.goLive(id, exercise).catch(handOver);
    known.addEventListener("widget", look, { signal: this.waiting.signal });
    look();
  }

  override dispose(): void {
    this.waiting.abort();
    this.keeping.abort();
    super.dispose();
  }

  /** Jupyter's own model, whose manager is whole. anywidget may hand out a part of it. */
  private async modelOf(id: string): Promise<Link | undefined> {
    for (const widget of [...known.widgets].filter((widget) => widget.id === id)) {
      const model = await widget.manager.get_model(id);
      const { rendermime } = model.widget_manager;
      if (!rendermime) throw new Error("This widget manager does not name its document.");
      // A copy of the notebook has the same ids, so the widget must belong to this document.
      if ((rendermime.resolver ?? null) === this.resolver) return model;
    }
    return undefined;
  }

  private async goLive(id: string, exercise?: Exercise): Promise<void> {
    const turn = this.waiting;
    const model = await this.modelOf(id);
    if (!model || turn.signal.aborted) return;
    turn.abort();
    const view = await model.widget_manager.create_view(model);
    const live = view.luminoWidget as Widget;
    if (this.isDisposed || turn !== this.waiting) return live.dispose();
    const isKept = exercise && keepWork(this, model, exercise, this.keeping.signal);
    // The view reads this, and otherwise warns that work is not kept.
    this.node.toggleAttribute("data-dw-keeps", Boolean(isKept));
    this.showOnly(live);
  }

  private showOnly(widget: Widget): void {
    for (const old of [...this.widgets]) old.dispose();
    this.addWidget(widget);
  }
}

const extension: IRenderMime.IExtension = {
  id: "dropswidget:output",
  description: "Shows a view's picture where its widget is gone.",
  rank: RANK,
  dataType: "json",
  rendererFactory: {
    safe: true,
    mimeTypes: [MIME_TYPE],
    createRenderer: ({ resolver }) => new Output(resolver ?? null),
  },
};

export default extension;
