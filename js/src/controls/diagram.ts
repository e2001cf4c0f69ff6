/** A pulse-sequence diagram or a circuit: a line for each channel, and the steps' marks on them. */
import { clamp } from "../maths/numbers";
import type { Segment, StepMark } from "../model/wire";
import { h, svg } from "./dom";

const MOST_HEIGHT = 130;
/** Of the diagram's width: what a row of upright text takes. Beyond so many names, it is upright. */
const [ROW_SHARE, CROWDED] = [0.018, 10];
/** These take their share of the step; all others keep their size. */
const STRETCHED = ["envelope", "band", "filter"];

const percent = (share: number) => `${100 * share}%`;

function envelope(values: number[]): SVGElement {
  const last = values.length - 1;
  const points = `0,0 ${values.map((value, x) => `${x},${-value}`).join(" ")} ${last},0`;
  const frame = { viewBox: `0 -1 ${last} 1`, preserveAspectRatio: "none", "aria-hidden": "true" };
  return svg("svg", frame, svg("polygon", { points }));
}

function glyphs({ glyph, lanes, text, values, start, stop }: StepMark): HTMLElement[] {
  return (glyph === "link" ? lanes.slice(0, 1) : lanes).map((lane) => {
    const element = h("i", { class: `dw-mark dw-${glyph}` }, text && h("span", {}, text));
    const { style } = element;
    style.setProperty("--lane", String(lane));
    style.left = percent((start + stop) / 2);
    if (STRETCHED.includes(glyph)) style.width = `calc(${percent(stop - start)} - 2px)`;
    if (glyph === "pulse") style.width = `${clamp(values[0] / 18, 2, 16)}px`;
    if (glyph === "link") style.setProperty("--across", String(lanes[lanes.length - 1] - lane));
    if (glyph === "envelope") element.append(envelope(values));
    return element;
  });
}

/** A program's "p2 ph1, p4 ph6" stands in two rows, with the phases last, if there is room. */
function inRows(label: string, share: number): string {
  const parts = label.split(", ").map((part) => part.split(" "));
  const rows = [0, 1].map((row) => parts.flatMap((part) => part[row] ?? []).join(","));
  return rows.slice(0, Math.floor(share / ROW_SHARE)).join("\n");
}

function step(segment: Segment, isProgram: boolean): HTMLElement {
  const { kind, label, detail, start, stop, marks } = segment;
  const title = `${label} ${detail}`.trim();
  const plain = ["sum", "filter"].includes(kind) ? title : label;
  const name = isProgram ? inRows(label, stop - start) : plain;
  const words = ["gate", "pause"].includes(kind) ? "" : name;
  const attributes = { class: `dw-step dw-is-${kind}`, title };
  const element = h("div", attributes, h("b", {}, words), ...marks.flatMap(glyphs));
  element.style.width = percent(stop - start);
  return element;
}

export function drawDiagram(host: HTMLElement, lanes: string[], segments: Segment[]): Node[] {
  const isCircuit = segments.every((segment) => segment.kind === "gate");
  host.hidden = lanes.length === 0;
  host.toggleAttribute("data-circuit", isCircuit);
  const isProgram = segments.some((segment) => segment.line);
  const named = segments.filter((segment) => segment.kind !== "pause").length;
  host.toggleAttribute("data-program", isProgram);
  host.toggleAttribute("data-wrapped", !isProgram && !isCircuit && named >= CROWDED);
  host.toggleAttribute("data-upright", isProgram && named > CROWDED);
  host.style.setProperty("--lanes", String(lanes.length));
  host.style.setProperty(
    "--pitch",
    `${Math.min(isCircuit ? 22 : 19, MOST_HEIGHT / lanes.length)}px`,
  );
  host.setAttribute("aria-label", `Sequence: ${segments.map((s) => `${s.label} ${s.detail}`)}`);
  const lines = lanes.map((name, lane) => {
    const line = h("div", { class: "dw-lane" }, h("span", { title: name }, name));
    line.style.setProperty("--lane", String(lane));
    return line;
  });
  const steps = h("div", { class: "dw-all-steps" }, ...segments.map((one) => step(one, isProgram)));
  return [...lines, h("div", { class: "dw-in-sight" }, steps)];
}

/** Where a point of the window lies on the time line, from 0 to 1. */
export function placeAt(diagram: HTMLElement, x: number): number {
  const { left, width } = (
    diagram.querySelector(".dw-all-steps") ?? diagram
  ).getBoundingClientRect();
  return (x - left) / width;
}
