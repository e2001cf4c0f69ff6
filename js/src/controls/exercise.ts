/** The answer box, the meter, the feedback and the hints of an exercise. */
import { choiceButtons } from "./choices";
import { button, fill, h, NEEDS_KERNEL, needsKernel, type Scope, setText } from "./dom";
import { lineToCopy, PLAIN_TEXT } from "./typing";

const TYPING_PAUSE_MS = 350;
const NOT_KEPT =
  "Work in this view is not saved here. Copy the line that it offers into a cell to keep it.";
const IN_CODE = {
  same: "✓ This is the answer in your code.",
  other: "Your code has another answer, and that is graded.",
  none: "Not in your code yet, so not graded.",
};
/** It turns green only when it is full. */
const METER = { min: 0, max: 1, high: 0.995, optimum: 1 };

function answerBox(scope: Scope, check: (patch: { answer: string }) => void): HTMLElement {
  const placeholder = scope.state._exercise?.placeholder;
  const attributes = { type: "text", placeholder, maxlength: 10_000 };
  const input = h("input", { ...attributes, ...PLAIN_TEXT });
  let timer: ReturnType<typeof setTimeout> | undefined;
  scope.own(() => clearTimeout(timer));
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => scope.set({ answer: input.value }), TYPING_PAUSE_MS);
  });
  input.addEventListener("change", () => scope.set({ answer: input.value }));
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") check({ answer: input.value });
  });
  scope.watch(["answer"], () => {
    if (input.value !== scope.state.answer) input.value = scope.state.answer;
  });
  return h("label", { class: "dw-field dw-answer" }, h("span", {}, "Your answer"), input);
}

export function exercisePanel(scope: Scope): HTMLElement | null {
  const { state } = scope;
  if (!state._exercise) return null;
  const check = (patch = {}) => scope.set({ ...patch, _checks: state._checks + 1 });
  const hint = button("", () => scope.set({ hints_shown: state.hints_shown + 1 }));
  const meter = h("meter", { ...METER, "aria-label": "Match with the target" });
  const [overlap, hints] = [h("span", { class: "dw-overlap" }), h("ol", { class: "dw-hints" })];
  const feedback = h("div", { class: "dw-feedback", role: "status" });
  const usage = h("span", { class: "dw-row dw-usage" });
  const { entry } = state._exercise;
  const row = h(
    "div",
    { class: "dw-row" },
    entry === "choice" && choiceButtons(scope),
    entry === "text" && answerBox(scope, check),
    button("Check", () => check(), { class: "dw-primary" }),
    hint,
    state._exercise.hasMeter && h("span", { class: "dw-field" }, meter, overlap),
    usage,
  );
  scope.watch(["_exercise"], () => {
    const exercise = state._exercise;
    if (!exercise) return;
    hint.hidden = exercise.hintsLeft + exercise.hints.length === 0;
    hint.disabled = exercise.hintsLeft === 0 || Boolean(state._offline);
    setText(hint, `Hint (${exercise.hintsLeft} left)`);
    meter.value = exercise.match ?? 0;
    setText(
      overlap,
      exercise.match === null ? "match –" : `match ${Math.floor(100 * exercise.match + 1e-9)}%`,
    );
    fill(
      usage,
      ...exercise.usage.map(({ words, fault }) =>
        h("span", { class: fault && "dw-over" }, fault ? `${words} ✗` : words),
      ),
    );
    setText(feedback, exercise.feedback);
    feedback.dataset.correct = String(exercise.correct);
    fill(hints, ...exercise.hints.map((text) => h("li", {}, text)));
  });
  const offline = state._offline && h("small", {}, NEEDS_KERNEL);
  const line = lineToCopy(scope, "For your cell", () => state._exercise?.line ?? "");
  const unkept = h("div", { class: "dw-unkept dw-warning" }, !state._offline && NOT_KEPT);
  const [notice, inCode] = [h("div", { class: "dw-warning" }), h("small", { class: "dw-in-code" })];
  const back = button("Back to my work", () => scope.set({ _returns: state._returns + 1 }));
  line.append(inCode);
  row.append(back);
  scope.watch(["_keeping"], () => {
    const { inCode: standing = "none", canReturn, notice: words = "" } = state._keeping ?? {};
    setText(inCode, IN_CODE[standing]);
    inCode.dataset.same = String(standing === "same");
    setText(notice, words);
    back.hidden = !canReturn;
  });
  const parts = [
    unkept,
    notice,

    needsKernel(scope, row),
    offline,
    line,
    feedback,
    hints,
  ];
  return h("div", { class: "dw-exercise" }, ...parts);
}
