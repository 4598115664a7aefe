/** An explanation's steps, as a calculation whose reasons unfold. */

import type { Range, Step } from "../protocol";
import { element, fold, link, paged, term, type Child } from "./dom";
import { everyStep } from "./graph";

/** Reasons are unfolded at first to this depth, if the whole calculation is no longer than this. */
const OPEN_DEPTH = 2;
const OPEN_STEPS = 30;
/** Deeper than this, indentation would leave no room for the terms. */
const INDENT_DEPTH = 8;

export type Reveal = (range: Range) => void;

export function calculation(steps: Step[], reveal: Reveal): Child[] {
  const all = everyStep(steps);
  const labelled = new Map(all.map((step) => [step.label, step]));
  const openDepth = all.length <= OPEN_STEPS ? OPEN_DEPTH : 0;

  function chain(links: Step[], depth: number): HTMLElement {
    const container = element("div", depth > INDENT_DEPTH ? "chain deep" : "chain");
    return paged(container, links, (step, i) => line(step, links[i - 1], links[i + 1], depth));
  }

  function line(
    step: Step,
    previous: Step | undefined,
    next: Step | undefined,
    depth: number,
  ): HTMLElement {
    const { lhs, relation, rhs } = step;
    const isFirst = !continues(previous, step);
    const isAlone = isFirst && !continues(step, next);
    const statement = element(
      "span",
      "statement",
      step.label !== null && element("span", "label", `(${step.label}) `),
      isAlone && term(lhs),
      relation !== "" && element("code", "relation", isAlone ? ` ${relation} ` : `${relation} `),
      relation !== "" && term(rhs),
    );
    const row = element("span", "row", statement, reason(step, reveal));
    // A reference unfolds in place, to the proof of the step that it names.
    const shared = step.ref === null ? undefined : labelled.get(step.ref);
    const grounds = shared ? (shared.kind === "have" ? shared.steps : [shared]) : step.steps;
    return element(
      "div",
      "step",
      isFirst && !isAlone && element("div", "start", term(lhs)),
      grounds.length === 0
        ? element("div", "leaf", row)
        : fold("", [row], !shared && depth < openDepth, () => [chain(grounds, depth + 1)]),
    );
  }

  const main = steps.filter((step) => step.kind !== "have");
  const hoisted = steps.filter((step) => step.kind === "have");
  return [
    chain(main, 0),
    hoisted.length > 0 && element("div", "where", element("p", "note", "where"), chain(hoisted, 0)),
  ];
}

/** Whether `b` starts at the term where `a` ends. */
function continues(a: Step | undefined, b: Step | undefined): boolean {
  const isLink = (step?: Step): step is Step =>
    step !== undefined && step.relation !== "" && step.kind !== "have";
  return isLink(a) && isLink(b) && a.rhs === b.lhs;
}

function reason({ reason, range }: Step, reveal: Reveal): HTMLElement {
  if (range === null) return element("span", "reason", reason);
  const jump = link(reason, () => reveal(range));
  jump.title = `Go to line ${range.start.line + 1}`;
  return element("span", "reason", jump);
}
