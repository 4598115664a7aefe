(* Reversing a concatenation of vectors: the first application in Selsam and de Moura's paper.

   The two sides of [rev_app] have different types, [vec (n + m)] and [vec (m + n)], and so do
   those of most steps on the way. Each case of each induction is one call of [hcongr]. *)

From Stdlib Require Import JMeq.
From Hcongr Require Import Tactic.

Infix "==" := JMeq (at level 70).

Section Vectors.
  Context {A : Type}.

  Inductive vec : nat -> Type :=
  | nil : vec 0
  | cons {n} : A -> vec n -> vec (S n).

  Fixpoint app {n m} (v : vec n) (w : vec m) : vec (n + m) :=
    match v with
    | nil => w
    | cons a u => cons a (app u w)
    end.

  Fixpoint snoc {n} (v : vec n) (b : A) : vec (S n) :=
    match v with
    | nil => cons b nil
    | cons a u => cons a (snoc u b)
    end.

  Fixpoint rev {n} (v : vec n) : vec n :=
    match v with
    | nil => nil
    | cons a u => snoc (rev u) a
    end.

  Lemma app_nil n (v : vec n) : app v nil == v.
  Proof. induction v; hcongr. Qed.

  Lemma app_assoc n m k (u : vec n) (v : vec m) (w : vec k) : app (app u v) w == app u (app v w).
  Proof. induction u; hcongr. Qed.

  Lemma app_snoc n m (v : vec n) (w : vec m) b : app v (snoc w b) == snoc (app v w) b.
  Proof. induction v; hcongr. Qed.

  Theorem rev_app n m (v : vec n) (w : vec m) : rev (app v w) == app (rev w) (rev v).
  Proof. induction v; hcongr using app_nil, app_snoc. Qed.

  Lemma rev_snoc n (v : vec n) b : rev (snoc v b) = cons b (rev v).
  Proof. induction v; hcongr. Qed.

  Theorem rev_rev n (v : vec n) : rev (rev v) = v.
  Proof. induction v; hcongr using rev_snoc. Qed.
End Vectors.

(* Only the standard library's axiom for [JMeq]. *)
Print Assumptions rev_app.

(* None. *)
Print Assumptions rev_rev.
