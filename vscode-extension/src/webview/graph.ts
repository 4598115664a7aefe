/** What the drawing shows: the classes, and within each the equations that join its terms. */

import type { Classes, Step } from "../protocol";

export const MAX_CLASSES = 12;
export const MAX_TERMS = 10;

/** An equation between two terms of a class, given by their indices. `from` is the smaller. */
export interface Edge {
  from: number;
  to: number;
  label: string;
  isHypothesis: boolean;
  inProof: boolean;
}

export interface Cluster {
  terms: string[];
  edges: Edge[];
  /** How many more terms the class has. */
  omitted: number;
}

/** The steps with all those nested in them. A proof may be too deep to recurse on. */
export function everyStep(steps: readonly Step[]): Step[] {
  const all = [...steps];
  for (const step of all) for (const nested of step.steps) all.push(nested);
  return all;
}

/**
 * The server's classes hold only the terms of hypotheses. A calculation by congruence adds its own.
 * Other kinds of step are not looked into, since what they rest on may hold only under an assumption.
 */
export function classesWith(context: Classes, proof: readonly Step[]): string[][] {
  const classes = context.classes.map((terms) => [...terms]);
  const classOf = new Map(classes.flatMap((terms) => terms.map((term) => [term, terms] as const)));
  const holding = (term: string): string[] => {
    let terms = classOf.get(term);
    if (!terms) {
      classes.push((terms = [term]));
      classOf.set(term, terms);
    }
    return terms;
  };
  const steps = proof.filter(({ kind }) => kind !== "have");
  for (const { lhs, relation, rhs, kind, steps: grounds } of steps) {
    if (relation === "" || (kind !== "congruence" && kind !== "hypothesis")) continue;
    for (const ground of grounds) steps.push(ground);
    const [left, right] = [holding(lhs), holding(rhs)];
    if (left === right) continue;
    const [small, large] = left.length < right.length ? [left, right] : [right, left];
    for (const term of small.splice(0)) {
      large.push(term);
      classOf.set(term, large);
    }
  }
  return classes.filter((terms) => terms.length > 1);
}

/** The classes that the proof passes through come first, and keep the terms that it uses. */
export function clusters(context: Classes, proof: readonly Step[]): Cluster[] {
  const steps = everyStep(proof);
  const usedTerms = new Set(steps.flatMap(({ lhs, rhs }) => [lhs, rhs]));
  const usedNames = new Set(steps.map(({ name }) => name));
  const isUsed = (term: string) => usedTerms.has(term);

  const result = favouring(classesWith(context, proof), (terms) => terms.some(isUsed))
    .slice(0, MAX_CLASSES)
    .map((terms): Cluster => {
      const kept = terms.length > MAX_TERMS ? favouring(terms, isUsed).slice(0, MAX_TERMS) : terms;
      return { terms: kept, edges: [], omitted: terms.length - kept.length };
    });

  // The server prints a term the same way wherever it occurs, so equations are matched as text.
  const pairs = new Map<string, { edges: Edge[]; from: number; to: number }>();
  for (const { terms, edges } of result) {
    for (const [to, b] of terms.entries()) {
      for (const [from, a] of terms.slice(0, to).entries()) {
        const pair = { edges, from, to };
        for (const is of ["=", "≍"])
          pairs.set(`${a} ${is} ${b}`, pair).set(`${b} ${is} ${a}`, pair);
      }
    }
  }
  const join = (equation: string, label: string, isHypothesis: boolean, inProof: boolean) => {
    const pair = pairs.get(equation);
    if (!pair) return;
    const { edges, from, to } = pair;
    const edge = { from, to, label, isHypothesis, inProof };
    const earlier = edges.find((other) => other.from === from && other.to === to);
    if (!earlier) edges.push(edge);
    else if (inProof && !earlier.inProof) Object.assign(earlier, edge);
  };
  for (const [i, name] of context.hypotheses.entries()) {
    join(context.statements[i] ?? "", name, true, usedNames.has(name));
  }
  for (const { lhs, relation, rhs, kind, name, ref } of steps) {
    if (kind === "have" || ref !== null) continue;
    join(`${lhs} ${relation} ${rhs}`, name ?? kind, kind === "hypothesis", true);
  }
  return result;
}

function favouring<T>(items: readonly T[], isFavoured: (item: T) => boolean): T[] {
  return [...items.filter(isFavoured), ...items.filter((item) => !isFavoured(item))];
}

/** Gives each edge a lane, counted outwards from the terms, in which it overlaps no other. */
export function inLanes(edges: readonly Edge[]): Edge[][] {
  const lanes: Edge[][] = [];
  for (const edge of edges.toSorted((a, b) => a.to - a.from - (b.to - b.from))) {
    const isClear = (other: Edge) => other.to <= edge.from || edge.to <= other.from;
    const outermostBlocked = lanes.findLastIndex((lane) => !lane.every(isClear));
    (lanes[outermostBlocked + 1] ??= []).push(edge);
  }
  return lanes;
}
