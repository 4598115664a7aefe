module
public meta import Lean

/-!
# Options

The limits of the search have the names that they have in a `.hcc` document, after `hcongr.`.
-/

public meta section
open Lean

namespace Hcongr

register_option hcongr.timeoutMs : Nat := {
  defValue := 60000
  descr := "how many milliseconds one request of `hcongr` may take; 0 means no limit" }

register_option hcongr.heartbeats : Nat := {
  defValue := 12000
  descr := "how much work one request of `hcongr` may take, in units of 256 steps" }

register_option hcongr.fetch : Nat := {
  defValue := 6
  descr := "how many times `hcongr` asks again with more of the lemmas tagged for `grind`" }

register_option hcongr.unfold : Nat := {
  defValue := 3
  descr := "how many layers of definitions that were not named `hcongr` unfolds before it fails" }

register_option hcongr.ematch.instances : Nat := {
  defValue := 1000
  descr := "how many instances of lemmas `hcongr` makes" }

register_option hcongr.ematch.generation : Nat := {
  defValue := 10
  descr := "how long a chain of instances, each matching a term of the last, `hcongr` follows" }

register_option hcongr.ematch.rounds : Nat := {
  defValue := 300
  descr := "how many rounds of e-matching `hcongr` runs" }

register_option hcongr.cc.unfold : Nat := {
  defValue := 2000
  descr := "how many steps of computation `hcongr` takes" }

register_option hcongr.grind.splits : Nat := {
  defValue := 5000
  descr := "how many case splits `hcongr` makes" }

register_option hcongr.grind.depth : Nat := {
  defValue := 8
  descr := "how deeply `hcongr` nests splits that bring in new terms" }

register_option hcongr.grind.classical : Bool := {
  defValue := true
  descr := "whether `hcongr` may use excluded middle, where it finds no proof without" }

initialize
  registerTraceClass `hcongr.request
  registerTraceClass `hcongr.script

/-- The fields of a request that limit it, as JSON. A quick one has low limits. -/
def limitFields (options : Options) (isQuick : Bool) : String :=
  let limit (option : Lean.Option Nat) (quick : Nat) :=
    (if isQuick then min quick (option.get options) else option.get options).repr
  let timeout := hcongr.timeoutMs.get options
  "\"timeoutMs\":" ++ (if timeout == 0 then "null" else timeout.repr) ++
    ",\"heartbeats\":" ++ limit hcongr.heartbeats 2000 ++
    ",\"options\":{\"ematch.instances\":" ++ limit hcongr.ematch.instances 100 ++
    ",\"grind.splits\":" ++ limit hcongr.grind.splits 40 ++
    ",\"ematch.generation\":" ++ (hcongr.ematch.generation.get options).repr ++
    ",\"ematch.rounds\":" ++ (hcongr.ematch.rounds.get options).repr ++
    ",\"cc.unfold\":" ++ (hcongr.cc.unfold.get options).repr ++
    ",\"grind.depth\":" ++ (hcongr.grind.depth.get options).repr ++
    ",\"grind.classical\":" ++ (hcongr.grind.classical.get options).toNat.repr ++ "}"

end Hcongr
