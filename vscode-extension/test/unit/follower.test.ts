import assert from "node:assert/strict";
import { test } from "node:test";
import { Follower } from "../../src/panel/follower";
import type { ToPage } from "../../src/panel/messages";
import type { Ask, Methods } from "../../src/protocol";
import { context, explanation, place } from "../samples";

type Answers = {
  [M in keyof Methods]?: (params: Methods[M]["params"], signal: AbortSignal) => unknown;
};

function following(answers: Answers) {
  const all: Answers = {
    "hcongr/classes": ({ position }) => context([[`line ${position.line}`]]),
    "hcongr/explain": ({ position }) => explanation(`line ${position.line}`),
    ...answers,
  };
  const asked: string[] = [];
  const posted: ToPage[] = [];
  const ask: Ask = async (method, params, signal) => {
    asked.push(method);
    return (await all[method]?.(params, signal)) as never;
  };
  return { follower: new Follower(ask, (message) => posted.push(message)), asked, posted };
}

function refuse(): never {
  throw new Error("refused");
}

test("only the place where the cursor rests is asked about, and only once", async () => {
  const { follower, asked, posted } = following({});
  await Promise.all([1, 2, 2].map((line) => follower.follow(place(line))));
  assert.deepEqual(asked, ["hcongr/classes", "hcongr/explain"]);
  assert.deepEqual(posted, [
    { type: "moved", place: place(1) },
    { type: "moved", place: place(2) },
    { type: "context", context: context([["line 2"]]) },
    { type: "goal", goal: explanation("line 2") },
  ]);
});

test("a request that a move overtakes is cancelled, and its answer dropped", async () => {
  let overtaken: AbortSignal | undefined;
  const { follower, posted } = following({
    "hcongr/explain": async ({ position }, signal) => {
      if (position.line === 1) {
        overtaken = signal;
        await follower.follow(place(2));
      }
      return explanation(`line ${position.line}`);
    },
  });
  await follower.follow(place(1));
  assert.equal(overtaken?.aborted, true);
  assert.deepEqual(
    posted.filter(({ type }) => type === "goal"),
    [{ type: "goal", goal: explanation("line 2") }],
  );
});

test("an answer for another version is not shown", async () => {
  const { follower, posted } = following({
    "hcongr/explain": () => ({ ...explanation("old"), version: 1 }),
  });
  await follower.follow(place(0, 2));
  assert.deepEqual(posted.at(-1), {
    type: "goal",
    goal: { failure: "The server answered for another version of the file." },
  });
});

test("a refusal is a failure inside a goal, and no news outside one", async () => {
  const range = { start: place(1).position, end: place(2).position };
  const { follower, posted } = following({
    "hcongr/explain": refuse,
    "hcongr/goals": () => ({ goals: [{ range }] }),
  });
  await follower.follow(place(2));
  assert.deepEqual(posted.at(-1), { type: "goal", goal: { failure: "refused" } });
  await follower.follow(place(3));
  assert.deepEqual(posted.at(-1), { type: "goal", goal: null });
});

test("terms of different types are explained with ≍", async () => {
  const { follower, posted } = following({
    "hcongr/query": () => ({ verdict: "distinct", consistent: true }),
    "hcongr/explain": ({ goal = "" }) => (goal.includes("≍") ? explanation(goal) : refuse()),
  });
  await follower.compare(place(0), "x", "y");
  const outcome = {
    verdict: "distinct",
    consistent: true,
    explanation: explanation("¬ ((x\n) ≍ (y\n))"),
  };
  assert.deepEqual(posted.at(-1), {
    type: "comparison",
    comparison: { place: place(0), lhs: "x", rhs: "y", outcome },
  });
});

test("a comparison outlasts a move of the cursor, but not an edit", async () => {
  const { follower, posted } = following({
    "hcongr/query": () => ({ verdict: "equal", consistent: true }),
  });
  const isDismissed = () =>
    posted.some((message) => message.type === "comparison" && !message.comparison);
  await follower.compare(place(0), "x", "y");
  await follower.follow(place(5));
  assert.equal(isDismissed(), false);
  await follower.follow(place(5, 2));
  assert.equal(isDismissed(), true);
});
