import assert from "node:assert/strict";
import { test } from "node:test";
import {
  classesWith,
  clusters,
  everyStep,
  inLanes,
  MAX_CLASSES,
  MAX_TERMS,
} from "../../src/webview/graph";
import { context, step, times } from "../samples";

test("hypotheses and the proof's steps join the terms of a class", () => {
  const classes = context([["a", "b", "c"], ["alone"], ["f a", "f b"]], {
    h: "b = a",
    k: "b ≍ c",
    p: "P a",
  });
  const proof = [step("f a", "f b", { steps: [step("a", "b", { name: "h" })] })];
  assert.deepEqual(
    clusters(classes, proof).map(({ edges }) => edges),
    [
      [
        { from: 0, to: 1, label: "h", isHypothesis: true, inProof: true },
        { from: 1, to: 2, label: "k", isHypothesis: true, inProof: false },
      ],
      [{ from: 0, to: 1, label: "congruence", isHypothesis: false, inProof: true }],
    ],
  );
});

test("the terms of a calculation are drawn too, but not those under an assumption", () => {
  const classes = context([["a", "b"]]);
  const inner = step("f a", "f b", { steps: [step("a", "b", { name: "h" })] });
  assert.deepEqual(classesWith(classes, [step("g (f a)", "g (f b)", { steps: [inner] })]), [
    ["a", "b"],
    ["g (f a)", "g (f b)"],
    ["f a", "f b"],
  ]);
  const assuming = step("a ≠ c", "", { relation: "", steps: [step("a", "c", { name: "k" })] });
  assert.deepEqual(classesWith(classes, [assuming]), [["a", "b"]]);
});

test("a large context is cut down to the proof's part of it", () => {
  const classes = context(times(100, (i) => times(100, (j) => `x${i}_${j}`)));
  const drawn = clusters(classes, [step("x99_50", "x99_99")]);
  assert.equal(drawn.length, MAX_CLASSES);
  assert.deepEqual(drawn[0]?.terms.slice(0, 2), ["x99_50", "x99_99"]);
  assert.equal(drawn[0].omitted, 100 - MAX_TERMS);
});

test("an arc goes around those that it spans", () => {
  const edge = (from: number, to: number) => ({
    from,
    to,
    label: "",
    isHypothesis: true,
    inProof: false,
  });
  assert.deepEqual(inLanes([edge(0, 3), edge(0, 1), edge(1, 2), edge(0, 2)]), [
    [edge(0, 1), edge(1, 2)],
    [edge(0, 2)],
    [edge(0, 3)],
  ]);
});

test("a proof deeper than the stack is walked", () => {
  let proof = step("a", "b");
  for (let depth = 1; depth < 100_000; depth++) proof = step("a", "b", { steps: [proof] });
  assert.equal(everyStep([proof]).length, 100_000);
});
