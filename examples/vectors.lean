import Hcongr

/-!
The first application in the paper: reversing an append of vectors. The two sides have the types
`Vec α (m + n)` and `Vec α (n + m)`, so the statement needs `≍`, and so does each step.

From the root of a checkout: `lake -d tactics/lean build`, and then
`lake -d tactics/lean env lean examples/vectors.lean`.
-/

inductive Vec (α : Type u) : Nat → Type u where
  | nil : Vec α 0
  | cons : α → Vec α n → Vec α (n + 1)

namespace Vec

@[grind] def app : Vec α n → Vec α m → Vec α (m + n)
  | nil, w => w
  | cons a v, w => cons a (app v w)

@[grind] def snoc : Vec α n → α → Vec α (n + 1)
  | nil, b => cons b nil
  | cons a v, b => cons a (snoc v b)

@[grind] def rev : Vec α n → Vec α n
  | nil => nil
  | cons a v => snoc (rev v) a

theorem app_nil (v : Vec α n) : app v nil ≍ v := by
  induction v <;> hcongr

theorem app_snoc (v : Vec α n) (w : Vec α m) (b : α) : app v (snoc w b) ≍ snoc (app v w) b := by
  induction v <;> hcongr

theorem rev_app (v : Vec α n) (w : Vec α m) : rev (app v w) ≍ app (rev w) (rev v) := by
  induction v <;> hcongr [app_nil, app_snoc]

/-- info: 'Vec.rev_app' does not depend on any axioms -/
#guard_msgs in
#print axioms rev_app

end Vec
