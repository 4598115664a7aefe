/-
Prints what `hcongr/export/lean` keeps in `keywords.txt` and `root_names.txt`:

    lean --run tests/export/Reserved.lean keywords
    lean --run tests/export/Reserved.lean root_names
-/
import Lean
open Lean

def isWord (text : String) : Bool :=
  !text.startsWith "_" && isIdFirst text.front && text.all isIdRest

def rootNames (env : Environment) : Array String :=
  let roots := env.constants.map₁.fold (init := (∅ : Std.HashSet String)) fun roots name _ =>
    if let .str _ root := name.getRoot then roots.insert root else roots
  roots.toArray

def main (arguments : List String) : IO Unit := do
  initSearchPath (← findSysroot)
  unsafe enableInitializersExecution
  let env ← importModules #[{ module := `Init }] {} (loadExts := true)
  let words := if arguments == ["keywords"] then (Parser.getTokenTable env).values else rootNames env
  let mut line := ""
  for word in (words.filter isWord).qsort (· < ·) do
    if line.length + word.length ≥ 100 then
      IO.println line
      line := ""
    line := if line.isEmpty then word else s!"{line} {word}"
  IO.println line
