/** Files from the view: a PNG of what it shows, and a storyboard. */
import { notesOf, sightOf } from "../chart/chart";
import { chartOf } from "../chart/data";
import { drawChart } from "../chart/snapshot";
import { short } from "../maths/numbers";
import { shown } from "../model/shown";
import type { State } from "../model/types";
import type { Stage } from "../renderer/stage";
import { h, type Scope } from "./dom";
import { timeText } from "./time";

const PNG_WIDTH = 2700;
const [CHART_WIDTH, LINE] = [520, 18];

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

export async function savePicture(state: State, stage: Stage, root: HTMLElement): Promise<void> {
  const { caption, notices, page } = shown(state).scene.wire;
  const chart = state._scene.chart && chartOf(state._scene.chart);
  const values = state._sliders.flatMap(({ name, isTime }) =>
    isTime ? [] : [`${name} = ${short(state.values[name], 4)}`],
  );
  const lines = [
    ...[...root.querySelectorAll(".dw-formula .dw-line > div")].map((line) => line.textContent),
    [caption, ...values, timeText(state)].filter(Boolean).join("; "),
    page && `Droplets ${page.text}`,
    ...notices,
    chart && notesOf(state) && `Chart: ${notesOf(state)}`,
  ].filter((line): line is string => Boolean(line));
  const picture = stage.viewport ?? { width: 0, height: 0 };
  const width = picture.width + (chart ? CHART_WIDTH : 0);
  const height = Math.max(picture.height, chart ? 230 + 110 * chart.strips.length : 0);
  const [head, zoom] = [state.title ? 30 : 0, PNG_WIDTH / width];
  const sheet = { x: 0, y: 0, width, height: head + height + LINE * lines.length + 6 };
  const canvas = document.createElement("canvas");
  const pen = stage.penFor(canvas, sheet.width, sheet.height, zoom);
  pen.box(sheet, "paper", 0);
  pen.text(state.title, width / 2, 16, 16, { room: width - 12, variant: "600" });
  pen.context.translate(0, head);
  if (picture.width) stage.paintFinely(pen, picture.width, height, zoom);
  if (chart) {
    const rect = { x: picture.width, y: 0, width: CHART_WIDTH, height };
    await drawChart(pen, state, chart, sightOf(state, root.dataset.theme ?? "light"), rect, zoom);
  }
  lines.forEach((line, row) => {
    const style = { room: width - 16, align: "left", colour: "muted" } as const;
    pen.text(line, 8, height + LINE * row + 10, 12, style);
  });
  canvas.toBlob((blob) => blob && download(blob, "drops.png"));
}

/** For a series. Python draws the storyboard, so a page has no such menu. */
export function storyboardMenu(scope: Scope): HTMLElement {
  const name = "Save a storyboard";
  const options = ["PDF", "SVG", "PNG"].map((format) =>
    h("option", { value: `.${format.toLowerCase()}` }, `Storyboard as ${format}`),
  );
  const attributes = { "aria-label": name, title: name };
  const menu = h("select", attributes, h("option", { value: "", hidden: true }), ...options);
  menu.addEventListener("change", async () => {
    const suffix = menu.value;
    [menu.value, menu.disabled] = ["", true];
    try {
      download(new Blob([await scope.store.fetch({ storyboard: suffix })]), `storyboard${suffix}`);
    } catch (error) {
      window.alert((error as Error).message);
    }
    menu.disabled = false;
  });
  const element = h("span", { class: "dw-more" }, menu);
  scope.watch(["_scene"], () => {
    const { scene } = shown(scope.state);
    element.hidden =
      Boolean(scope.state._offline) || !scene.timeline?.last || !scene.wire.panels[0];
  });
  return element;
}
