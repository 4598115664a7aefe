import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry, type IGrammar } from "vscode-textmate";

let grammar: IGrammar | null;

before(async () => {
  await loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
  const file = "language/grammar.json";
  grammar = await new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file)),
  }).loadGrammar("source.hcongr");
});

/** Wraps each coloured token as `kind‹text›`. */
function coloured(line: string): string {
  return (grammar?.tokenizeLine(line, INITIAL).tokens ?? [])
    .map(({ startIndex, endIndex, scopes }) => {
      const text = line.slice(startIndex, endIndex);
      const kind = scopes.at(-1)?.split(".")[0];
      return kind === "source" || kind === "meta" ? text : `${kind ?? ""}‹${text}›`;
    })
    .join("")
    .replaceAll("›comment‹", "");
}

for (const expected of [
  "storage‹theorem› entity‹Nat.α₁'› : a keyword‹≍› b keyword‹:=› keyword‹by› support‹cc› keyword‹only› [h✝]",
  "storage‹example› : support‹Type› constant‹1› keyword‹:=› invalid‹sorry›",
  "storage‹@[›storage‹ematch› (f [x]), (g y)storage‹]› storage‹axiom› entity‹k›",
  "keyword‹set_option› variable‹ematch.rounds› constant‹50›",
  'keyword‹infixl›:constant‹65› string‹" -- "› keyword‹=>› f comment‹-- theorem›',
  "comment‹/- a /- b -/ def -/› keyword‹#check› keyword‹λ› x keyword‹↦› xkeyword‹⁻¹›",
  "storage‹@[›storage‹grind› keyword‹=›storage‹]› storage‹private› storage‹abbrev› entity‹c› keyword‹:=› keyword‹if› keyword‹!›x' keyword‹then› string‹'\"'› keyword‹else› string‹'b'›",
  "keyword‹by› support‹induction› v keyword‹generalizing› w keyword‹<;>› support‹grind›",
  "keyword‹open› A keyword‹in› keyword‹#print axioms› t",
  "by_cases end' def₁ Vec.end Type.x αfun x1 e.1 cc",
]) {
  const source = expected.replace(
    /(storage|entity|keyword|support|constant|invalid|variable|string|comment)‹|›/g,
    "",
  );
  test(source, () => assert.equal(coloured(source), expected));
}
