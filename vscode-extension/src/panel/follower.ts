/** Keeps the page in step with the cursor: it asks the server, and drops answers that come late. */

import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../errors";
import { contains, type Ask, type At, type Explanation, type Versioned } from "../protocol";
import type { Failure, Outcome, Place, ToPage } from "./messages";

/** How long the cursor must rest before the server is asked. */
const REST_MS = 60;

export class Follower {
  private following: { place: Place; requests: AbortController } | undefined;
  private comparing: { place: Place; requests: AbortController } | undefined;

  constructor(
    private readonly ask: Ask,
    private readonly post: (message: ToPage) => void,
  ) {}

  async follow(place: Place): Promise<void> {
    if (isDeepStrictEqual(place, this.following?.place)) return;
    if (this.comparing && !isSameText(place, this.comparing.place)) this.dismissComparison();
    this.following?.requests.abort();
    this.following = { place, requests: new AbortController() };
    const { signal } = this.following.requests;
    this.post({ type: "moved", place });

    await sleep(REST_MS);
    // The context comes first, since the goal may take a long search.
    const context = await answerFor(place, signal, () =>
      this.ask("hcongr/classes", at(place), signal),
    );
    this.postUnless(signal, { type: "context", context });
    const goal = await answerFor(place, signal, () => this.goalAt(place, signal));
    this.postUnless(signal, { type: "goal", goal });
  }

  async compare(place: Place, lhs: string, rhs: string): Promise<void> {
    this.comparing?.requests.abort();
    this.comparing = { place, requests: new AbortController() };
    const { signal } = this.comparing.requests;
    this.post({ type: "comparison", comparison: { place, lhs, rhs, outcome: null } });
    const outcome = await answerFor(place, signal, () => this.outcomeOf(place, lhs, rhs, signal));
    this.postUnless(signal, { type: "comparison", comparison: { place, lhs, rhs, outcome } });
  }

  dismissComparison(): void {
    this.comparing?.requests.abort();
    this.comparing = undefined;
    this.post({ type: "comparison", comparison: null });
  }

  /** Cancels every request, and forgets what the page was told. */
  stop(): void {
    this.following?.requests.abort();
    this.comparing?.requests.abort();
    this.following = this.comparing = undefined;
  }

  private postUnless(cancelled: AbortSignal, message: ToPage): void {
    if (!cancelled.aborted) this.post(message);
  }

  private async goalAt(
    place: Place,
    signal: AbortSignal,
  ): Promise<(Explanation & Versioned) | null> {
    try {
      return await this.ask("hcongr/explain", at(place), signal);
    } catch (error) {
      // Outside a goal the request is bound to fail. The list of goals is not asked for first,
      // because it waits for the whole document.
      const { goals } = await this.ask(
        "hcongr/goals",
        { textDocument: { uri: place.uri } },
        signal,
      );
      if (goals.some(({ range }) => contains(range, place.position))) throw error;
      return null;
    }
  }

  private async outcomeOf(
    place: Place,
    lhs: string,
    rhs: string,
    signal: AbortSignal,
  ): Promise<Outcome & Versioned> {
    const answer = await this.ask("hcongr/query", { ...at(place), lhs, rhs }, signal);
    const explain = (relation: string) => {
      // The line breaks end any comment in the terms.
      const equation = `(${lhs}\n) ${relation} (${rhs}\n)`;
      const goal = answer.verdict === "distinct" ? `¬ (${equation})` : equation;
      return this.ask("hcongr/explain", { ...at(place), goal }, signal);
    };
    // `=` reads better, but only `≍` takes terms of different types. The verdict stands regardless.
    const explanation = await explain("=")
      .catch(() => explain("≍"))
      .catch(() => null);
    return { ...answer, explanation };
  }
}

export function isSameText(a: Place, b: Place): boolean {
  return a.uri === b.uri && a.version === b.version;
}

function at({ uri, position }: Place): At {
  return { textDocument: { uri }, position };
}

async function answerFor<T extends Versioned | null>(
  place: Place,
  signal: AbortSignal,
  request: () => Promise<T>,
): Promise<T | Failure> {
  try {
    signal.throwIfAborted();
    const answer = await request();
    if ((answer?.version ?? place.version) === place.version) return answer;
    return { failure: "The server answered for another version of the file." };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}
