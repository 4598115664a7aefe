/** What the extension and the panel's page say to each other. */

import type { Classes, Explanation, Position, Range, Verdict } from "../protocol";

/** A position in one version of a document. Every answer belongs to one. */
export interface Place {
  uri: string;
  file: string;
  version: number;
  position: Position;
}

export interface Failure {
  failure: string;
}

export interface Outcome {
  verdict: Verdict;
  consistent: boolean;
  explanation: Explanation | null;
}

export interface Comparison {
  place: Place;
  lhs: string;
  rhs: string;
  /** Null until the server has answered. */
  outcome: Outcome | Failure | null;
}

export type ToPage =
  /** There is nothing to show, for this reason. */
  | { type: "notice"; text: string }
  /** The goal and the context are out of date until their messages follow. */
  | { type: "moved"; place: Place }
  | { type: "context"; context: Classes | Failure }
  | { type: "goal"; goal: Explanation | Failure | null }
  | { type: "comparison"; comparison: Comparison | null };

export type FromPage =
  | { type: "ready" }
  | { type: "reveal"; place: Place; range: Range }
  | { type: "dismissComparison" };
