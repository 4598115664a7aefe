/** Answers of the server's shape, for the tests of what the extension does with them. */

import type { Place } from "../src/panel/messages";
import type { Classes, Explanation, Step } from "../src/protocol";

export function place(line: number, version = 1): Place {
  return { uri: "file:///a.hcc", file: "a.hcc", version, position: { line, character: 0 } };
}

export function step(lhs: string, rhs: string, rest: Partial<Step> = {}): Step {
  const kind = rest.name ? "hypothesis" : "congruence";
  const reason = rest.name ?? kind;
  return {
    lhs,
    relation: "=",
    rhs,
    kind,
    reason,
    name: null,
    range: null,
    label: null,
    ref: null,
    steps: [],
    ...rest,
  };
}

export function explanation(goal: string, rest: Partial<Explanation> = {}): Explanation {
  return {
    goal,
    status: "proved",
    message: "",
    hypotheses: [],
    axioms: [],
    steps: [],
    hints: [],
    proof: null,
    ...rest,
  };
}

export function context(classes: string[][], hypotheses: Record<string, string> = {}): Classes {
  return {
    classes,
    hypotheses: Object.keys(hypotheses),
    statements: Object.values(hypotheses),
    consistent: true,
  };
}

export function times<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index));
}
