/** Keeps a student's work in the metadata of the cell that shows the exercise. */
import type { Widget } from "@lumino/widgets";
import type { Link } from "../model/store";

const FIELD = "dropswidget";
const TYPING_PAUSE_MS = 400;

/** The parts of JupyterLab's public models that this needs. */
interface CellModel {
  type: string;
  sharedModel: { getSource(): string };
  getMetadata(key: string): unknown;
  setMetadata(key: string, value: unknown): void;
}
interface NotebookModel {
  cells: Iterable<CellModel>;
  contentChanged: Record<"connect" | "disconnect", (slot: () => void) => void>;
}

export interface Exercise {
  /** Tells its work from that of other exercises. */
  key: string;
  /** The variable for its answer. */
  name: string;
}

/** Nothing where the output is in no notebook's cell, as in a console. */
function placeOf(output: Widget): [CellModel, NotebookModel] | undefined {
  for (let widget = output.parent; widget; widget = widget.parent) {
    const { model: cell } = widget as { model?: CellModel };
    const { model: notebook } = (widget.parent ?? {}) as { model?: NotebookModel };
    if (typeof cell?.getMetadata === "function" && notebook?.cells) return [cell, notebook];
  }
  return undefined;
}

/** What the code assigns to the variable, in the first cell from the exercise on that does. */
function assignedTo(name: string, own: CellModel, notebook: NotebookModel): string {
  const cells = [...notebook.cells];
  for (const cell of cells.slice(cells.indexOf(own)).filter(({ type }) => type === "code")) {
    const sides = cell.sharedModel
      .getSource()
      .split("\n")
      .map((line) => /^([^\s=]+)\s*=(?!=)(.*)/.exec(line));
    const found = sides.findLast((match) => match?.[1] === name);
    if (found) return found[2].trim();
  }
  return "";
}

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Python judges what is stored, and gives what to store. Returns whether there is a place for it. */
export function keepWork(output: Widget, model: Link, exercise: Exercise, until: AbortSignal) {
  const place = placeOf(output);
  if (!place) return false;
  if (model.comm_live === false) return true;
  const [[cell, notebook], { key, name }] = [place, exercise];
  const table = () => cell.getMetadata(FIELD) ?? {};
  const first = table();
  // Anything but a table is damaged, which Python says when it gets something that is no work.
  model.send({ work: isTable(first) ? (first[key] ?? null) : [] });
  const store = () => {
    const [all, work] = [table(), model.get("_work")];
    if (work && isTable(all) && JSON.stringify(all[key]) !== JSON.stringify(work))
      cell.setMetadata(FIELD, { ...all, [key]: work });
  };
  if (isTable(first) && !(key in first)) store();
  let [timer, told]: [ReturnType<typeof setTimeout> | undefined, string | null] = [undefined, null];
  const tell = () => {
    const code = assignedTo(name, cell, notebook);
    if (code !== told && model.comm_live !== false) model.send({ code });
    told = code;
  };
  const tellSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(tell, TYPING_PAUSE_MS);
  };
  tell();
  model.on("change:_work", store);
  notebook.contentChanged.connect(tellSoon);
  until.addEventListener("abort", () => {
    clearTimeout(timer);
    model.off("change:_work", store);
    notebook.contentChanged.disconnect(tellSoon);
  });
  return true;
}
