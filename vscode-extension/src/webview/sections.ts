/** The parts of the panel: a comparison, the goal, and the context at the cursor. */

import type { Comparison, Failure } from "../panel/messages";
import type { Classes, Explanation, Status, Verdict } from "../protocol";
import { calculation, type Reveal } from "./calculation";
import { count, element, fold, link, paged, section, term, type Child } from "./dom";
import { drawing } from "./drawing";

const BADGES: Record<Status | Verdict, string> = {
  proved: "Proved",
  unproved: "Unproved",
  limit: "Stopped at a limit",
  error: "Error",
  equal: "Equal",
  distinct: "Distinct",
  unknown: "Not known to be equal",
};

export function comparisonView(
  { place, lhs, rhs, outcome }: Comparison,
  reveal: Reveal,
  dismiss: () => void,
): Child[] {
  const terms = element(
    "span",
    "comparison",
    term(lhs),
    element("span", "note", " and "),
    term(rhs),
  );
  const body = (): Child[] => {
    if (outcome === null) return [element("p", "", terms), element("p", "note", "Comparing…")];
    if ("failure" in outcome) return [element("p", "", terms), failure(outcome)];
    return [
      element("p", "headline", badge(outcome.verdict), terms),
      !outcome.consistent && contradiction(),
      ...(outcome.explanation ? reasons(outcome.explanation, reveal) : []),
    ];
  };
  const title = [
    element("h2", "", "Are these equal?"),
    element("span", "note", `at line ${place.position.line + 1}`),
    link("Dismiss", dismiss),
  ];
  return [fold("section", title, true, body)];
}

export function goalView(goal: Explanation | Failure | null, reveal: Reveal): Child[] {
  const body = (): Child[] => {
    if (goal === null) return [element("p", "note", "The cursor is not in a goal.")];
    if ("failure" in goal) return [failure(goal)];
    return [
      element("p", "headline", badge(goal.status), term(goal.goal)),
      ...reasons(goal, reveal),
    ];
  };
  return [section("Goal", "", body)];
}

/** `goal` is the explanation whose hypotheses and steps are highlighted. */
export function contextView(context: Classes | Failure, goal: Explanation | undefined): Child[] {
  if ("failure" in context) return [section("Hypotheses", "", () => [failure(context)])];
  const used = new Set(goal?.hypotheses);
  const classes = context.classes.filter((terms) => terms.length > 1);

  const hypothesis = (name: string, i: number) =>
    element(
      "div",
      used.has(name) ? "hypothesis used" : "hypothesis",
      element("code", "name", name),
      element("code", "note", " : "),
      term(context.statements[i] ?? ""),
    );
  const equalTerms = (terms: string[]) => paged(element("div", "class"), terms, term);
  const none = (text: string) => element("p", "note", text);

  return [
    section("Hypotheses", count(context.hypotheses.length), () => [
      !context.consistent && contradiction(),
      context.hypotheses.length === 0
        ? none("None are in scope.")
        : paged(element("div", ""), context.hypotheses, hypothesis),
    ]),
    section("Classes", count(classes.length), () => [
      context.caveat !== undefined && element("p", "warning prose", ...prose(context.caveat)),
      classes.length === 0
        ? none("No two terms are known to be equal.")
        : paged(element("div", "classes"), classes, equalTerms),
    ]),
    classes.length > 0 && section("Drawing", "", () => drawing(context, goal?.steps ?? [])),
  ];
}

/** Why a statement holds, or what is missing. */
function reasons(
  { status, message, steps, hints, axioms, proof }: Explanation,
  reveal: Reveal,
): Child[] {
  if (status !== "proved") {
    // The message is the diagnostic's, which repeats some of the hints.
    const lines = message.split("\n").filter((line) => !hints.some((hint) => line.includes(hint)));
    const rest = lines.join("\n").trim();
    return [
      rest !== "" && element("p", "prose", ...prose(rest)),
      paged(element("div", "hints"), hints, (hint) => element("p", "hint prose", ...prose(hint))),
    ];
  }
  return [
    ...calculation(steps, reveal),
    proof !== null &&
      fold(
        "proof",
        [
          element(
            "span",
            "note",
            "Proof term",
            axioms.length > 0 && `, using ${axioms.join(", ")}`,
          ),
        ],
        false,
        () => [term(proof)],
      ),
  ];
}

/** The server's sentences quote terms between backticks. */
function prose(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((part, i) => (i % 2 === 1 ? term(part) : part));
}

function badge(kind: Status | Verdict): HTMLElement {
  return element("span", `badge ${kind}`, BADGES[kind]);
}

function failure({ failure }: Failure): HTMLElement {
  return element("p", "failure prose", ...prose(failure));
}

function contradiction(): HTMLElement {
  return element("p", "warning", "The hypotheses are contradictory, so everything follows.");
}
