/** The `hcongr/*` requests that the extension makes. docs/protocol.md describes them in full. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Status = "proved" | "unproved" | "limit" | "error";
export type Prover = "coq" | "rocq" | "lean";
export type Verdict = "equal" | "distinct" | "unknown";

/** One line of a calculation. `relation` and `rhs` are empty when `lhs` is a proposition. */
export interface Step {
  lhs: string;
  relation: string;
  rhs: string;
  kind: string;
  reason: string;
  /** The hypothesis or lemma that the step cites, and where it is declared. */
  name: string | null;
  range: Range | null;
  /** A shared step has a `label`, and those that it proves have that as their `ref`. */
  label: number | null;
  ref: number | null;
  steps: Step[];
}

export interface Explanation {
  goal: string;
  status: Status;
  message: string;
  hypotheses: string[];
  axioms: string[];
  steps: Step[];
  hints: string[];
  proof: string | null;
}

export interface Classes {
  classes: string[][];
  hypotheses: string[];
  statements: string[];
  consistent: boolean;
  /** Present when some of the equalities rest on `sorry`. */
  caveat?: string;
}

interface InDocument {
  textDocument: { uri: string };
}

export interface At extends InDocument {
  position: Position;
}

export interface Versioned {
  version?: number;
}

export interface Methods {
  "hcongr/classes": { params: At; result: Classes & Versioned };
  "hcongr/explain": { params: At & { goal?: string }; result: Explanation & Versioned };
  "hcongr/export": { params: InDocument & { to: Prover }; result: { text: string } };
  "hcongr/goals": { params: InDocument; result: { goals: { range: Range }[] } & Versioned };
  "hcongr/query": {
    params: At & { lhs: string; rhs: string };
    result: { verdict: Verdict; consistent: boolean };
  };
}

/** Sends a request, and cancels it when the signal is aborted. */
export type Ask = <M extends keyof Methods>(
  method: M,
  params: Methods[M]["params"],
  signal: AbortSignal,
) => Promise<Methods[M]["result"]>;

export function contains({ start, end }: Range, position: Position): boolean {
  const order = (a: Position, b: Position) => a.line - b.line || a.character - b.character;
  return order(start, position) <= 0 && order(position, end) <= 0;
}
