import Hcongr
/-! What the tactics say and do. Each `#guard_msgs` holds the message that is expected. -/

section Failures
variable (f : Nat → Nat) (m n : Nat)

/--
error: `hcongr` could not prove this goal
  - `f m` and `f n` would be equal if `m = n`
  - neither `f m` nor `f n` is known to equal any other term
-/
#guard_msgs in
example : f m = f n := by hcongr

example (h : m = n) : f m = f n ∨ m < n := by
  fail_if_success (right; hcongr)
  first | (exfalso; hcongr) | hcongr

/-- error: Unknown identifier `missing` -/
#guard_msgs in
example : m = m := by hcongr [missing]

/--
error: hcongr: expected a proof or the name of a definition, but `f m` has the type
  Nat
-/
#guard_msgs in
example : m = m := by hcongr [f m]

/-- error: hcongr: `Nat.succ` is neither a proof nor a definition with equations here -/
#guard_msgs in
example : m = m := by hcongr [Nat.succ]

/-- error: No goals to be solved -/
#guard_msgs in
example : m = m := by rfl; hcongr

-- The theorem that is being proved is no hypothesis.
theorem not_by_itself (h : m = n) : n = m := by
  fail_if_success (clear h; hcongr)
  hcongr

example (g : α → α) (a : α) (step : ∀ x, g (g (g x)) = x) (h : g a = a) : a = a := by
  fail_if_success
    have : g (g (g (g a))) = g a := by clear h; set_option hcongr.ematch.instances 0 in hcongr
  rfl

-- A numeral of this size is past the prover's limits.
open Lean in macro "huge%" : term => pure (Syntax.mkNumLit (toString (10 ^ 250 : Nat) ++ "".pushn '0' 4000))

example (big : f 0 = huge%) (h : m = n) : f m = f n := by hcongr

/--
error: `hcongr` could not prove this goal
  - neither `a` nor `b` is known to equal any other term
  - `big` was left out: a numeral is past the limit of 4,000 digits
-/
#guard_msgs in
example (a b : α) (big : f 0 = huge%) : a = b := by hcongr
end Failures

section Lists
opaque clean : String → String
axiom clean_twice (s : String) : clean (clean s) = clean s
@[grind =] theorem clean_clean (s : String) : clean (clean s) = clean s := clean_twice s

example : clean (clean s) = clean s := by
  fail_if_success hcongr only
  fail_if_success hcongr only []
  hcongr []

example (h : t = clean s) : clean t = t := by hcongr only [clean_twice]
example (h : t = clean s) : clean t = t := by hcongr only [= clean_twice]
example (h : t = clean s) : clean t = t := by hcongr only [clean_twice s, h]
example (h : t = clean s) : clean t = t := by hcongr only [clean_twice _]

inductive Even : Nat → Prop
  | zero : Even 0
  | step : Even n → Even (n + 2)

example (h : Even n) : Even (n + 2) := by hcongr only [Even]
example (h : Even 1) : False := by hcongr only [cases Even]
example (xs ys : List α) (h : xs = ys.reverse) : xs.reverse = ys := by hcongr
end Lists

section Contexts
variable (f : α → α) (a b : α)

example (h : a = b) : True := by
  let c := f a
  have k : c = f b := by hcongr
  trivial

example : a = b → ∀ g : α → α, g a = g b := by hcongr
example : a = b → ∀ g : α → α, g a = g b := by intros; hcongr
example (h : a = b) : ∃ c, f a = f c := ⟨b, by hcongr⟩
example (h : a = b) (k : f a ≠ f b) : Empty := by hcongr
def transport {B : α → Type} (h : a = b) (u : B (f a)) : B (f b) := cast (by hcongr) u

example (h : a = b) : ∃ g : α → α, g a = g b := by
  refine ⟨?g, ?same⟩
  case same => hcongr
  exact f

-- Lean equates these types by proof irrelevance and by η, and hcongr's kernel does not.
example (P : Prop) (B : P → Type) (p q : P) (g : B p → Nat) (u v : B q) (h : u = v) : g u = g v := by hcongr
example (B : α × α → Type) (p : α × α) (g : B p → Nat) (u v : B (p.1, p.2)) (h : u = v) : g u = g v := by hcongr

-- Lean's arithmetic has other bodies than the prelude's, so a proof must not show ours.
example (F : (Nat → Nat) → α) (i j : Nat) (h : i = j) : F (fun x => i + x) = F (Nat.add j) := by hcongr
example (F : (Nat → Nat) → α) (i j : Nat) (h : i = j) : F (fun x => i * x % 3) = F (fun y => j * y % 3) := by hcongr
example (F : (Nat × Nat → Nat) → α) (i : Nat) : F (fun (a, b) => i + b - a) = F (fun (x, y) => i + y - x) := by hcongr
example (g : ∀ k n, Fin (k + n)) (G : ∀ k, (∀ n, Fin (k + n)) → α) (h : m = l) :
    G m (fun n => g m n) = G l (g l) := by hcongr

inductive Rose | node (children : List Rose)
example (s t : List Rose) (h : s = t) : Rose.node s = .node t := by hcongr
example (s t : List Rose) (h : Rose.node s = .node t) : s = t := by hcongr

mutual
inductive Forest | nil | cons (tree : Tree) (rest : Forest)
inductive Tree | node (label : Nat) (below : Forest)
end
example (r : Forest) (t : Tree) (h : r = .cons t .nil) : r ≠ .nil := by hcongr
example (r : α → α → Prop) (h : a = b) : Quot.mk r a = Quot.mk r b := by hcongr
end Contexts

section Values
example (i : Fin 5) (h : i = 2) : i ≠ 3 := by hcongr
example (f : Fin 5 → α) (i : Fin 5) (h : i = 3) : f (i + 4) = f 2 := by hcongr
example (x : UInt8) (h : x = 200) (k : x = 7) : False := by hcongr
example (f : String → α) (s : String) (h : s = "a") : f (s ++ "b") = f "ab" := by hcongr
example (f : Nat → α) (c : Char) (h : c = 'a') : f c.toNat = f 97 := by hcongr
example (f : Nat → α) (n : Nat) (h : n = 12) : f (Nat.gcd n 18) = f 6 := by hcongr
example (s : String) (h : s = "a\"\n\x00") : s ≠ "a" := by hcongr
example (s : String) (h : s = "b") : (match s with | "a" => 1 | "b" => 2 | _ => 3) = 2 := by hcongr
example (n : Nat) (h : n = 3) : (match n with | 0 => 1 | 3 => 2 | _ => 3) = 2 := by hcongr
example (l : List α) (h : l = [a, b]) : (match l with | [_] => 1 | _ => 2) = 2 := by hcongr
end Values

section Questions
variable (f : α → α) (a b c : α)

/--
info: `f a` and `f b` are equal:
  f a = f b   by congruence
    · a = b   by hypothesis h
---
info: `a` and `c` are distinct:
  ¬a = c   by assuming a = c
    · False   by contradiction
      · b = a   by hypothesis h, reversed
      · a = c   by assumption
      · b ≠ c   by hypothesis k
---
info: `f a` and `f (f a)` are not known to be equal
  - `f a` and `f (f a)` would be equal if `a = f a`
  - neither `f a` nor `f (f a)` is known to equal any other term
---
info: `g a` and `g b` are equal:
  g a ≍ g b   by congruence
    · a = b   by hypothesis h
---
trace: α : Sort u_1
f : α → α
a b c : α
B : α → Type
g : (x : α) → B x
h : a = b
k : b ≠ c
⊢ True
-/
#guard_msgs in
example {B : α → Type} (g : ∀ x, B x) (h : a = b) (k : b ≠ c) : True := by
  #equal f a, f b
  #equal a, c
  #equal f a, f (f a)
  #equal g a, g b
  trace_state
  trivial

/-- info: `f a` and `id (f a)` are equal:
  f a = id (f a)   by computation -/
#guard_msgs in
#equal f a, id (f a)

local infixl:70 " ⋆ " => Prod.mk

/--
info: The goal holds:
  f a ⋆ c = f b ⋆ c   by congruence
    · f a = f b   by congruence
      · a = b   by hypothesis same
---
info: Try this:
  [apply] intro same
  calc
    f a ⋆ c = f b ⋆ c := congrArg (fun x => x ⋆ c) (congrArg f same)
-/
#guard_msgs in
example {α : Type} (f : α → α) (a b c : α) : ∀ (same : a = b), f a ⋆ c = f b ⋆ c := by hcongr?
end Questions

section Relations
example {α : Type} (s t u : List α) (h : s.Perm t) (k : u.Perm t) : u.Perm s := by hcongr only

opaque Near : Nat → Nat → Prop
@[symm] axiom Near.turn {a b} : Near a b → Near b a
example (a b c : Nat) (h : Near a b) (e : b = c) : Near c a := by hcongr only
end Relations

section Lemmas
-- The first request, which only instantiates the lemmas, does not prove this.
example {α β : Type} {f : β → α → β} {b c : β} {l : List α} :
    l.scanl f b = [c] ↔ c = b ∧ l = [] := by hcongr only [List.scanl_nil, List.scanl_cons]
end Lemmas

-- More dependent arguments than any `hcongr_n` that a proof cites.
example (V : Nat → Type) (F : (n : Nat) → (a b c d e f g h i j k l m o p q r s t u v w x y : V n) → V n)
    (v x : V m) (w y : V n) (e : m = n) (h : v ≍ w) (k : x ≍ y) :
    F m v x v x v x v x v x v x v x v x v x v x v x v x ≍
    F n w y w y w y w y w y w y w y w y w y w y w y w y := by hcongr
