(* Dependent goals. Where the indices have decidable equality, its proofs are unique. *)
From Stdlib Require Import ZArith.
From Stdlib Require JMeq Vector Fin.
From Hcongr Require Import Tactic.

Notation vec := Vector.t.

Lemma second_component (P : nat -> Type) n x y : existT P n x = existT P n y -> x = y.
Proof. hcongr. Qed.
Lemma second_component_later (P : nat -> Type) (f : forall n, P n -> bool) n m x y :
  existT P n x = existT P m y -> f n x = f m y.
Proof. hcongr. Qed.
Lemma list_index (P : list (option Z) -> Type) l x y : existT P l x = existT P l y -> x = y.
Proof. hcongr. Qed.
Lemma index_inside (A : Type) n (x y : list (vec A n)) :
  existT (fun k => list (vec A k)) n x = existT _ n y -> x = y.
Proof. hcongr. Qed.
Lemma two_indices (M : nat -> bool -> Type) n b x y :
  existT (fun k => sigT (M k)) n (existT _ b x) = existT _ n (existT _ b y) -> x = y.
Proof. hcongr. Qed.
Lemma given_decider (A : Type) (dec : forall a b : A, {a = b} + {a <> b}) (P : A -> Type) a x y :
  existT P a x = existT P a y -> x = y.
Proof. hcongr. Qed.
Lemma finite_index n (P : Fin.t n -> Type) i x y : existT P i x = existT P i y -> x = y.
Proof. hcongr. Qed.
Lemma fin_injective n (i j : Fin.t n) : Fin.FS i = Fin.FS j -> i = j.
Proof. hcongr. Qed.
Lemma same_length (A : Type) (a : A) n m :
  n = m -> Vector.to_list (Vector.const a n) = Vector.to_list (Vector.const a m).
Proof. hcongr. Qed.
Lemma loop (P : nat -> Type) n (e : n = n) x : eq_rect n P x n e = x.
Proof. hcongr. Qed.
Lemma there_and_back (P : nat -> Type) n m (e : n = m) (d : m = n) x :
  eq_rect m P (eq_rect n P x m e) n d = x.
Proof. hcongr. Qed.
Lemma cast_argument (A : Type) n m (e : m = n) (v : vec A n) :
  Vector.to_list (eq_rect_r (vec A) v e) = Vector.to_list v.
Proof. hcongr. Qed.
Lemma cast_by_match (P : nat -> Type) n m (e : n = m) x :
  existT P m (match e in _ = k return P k with eq_refl => x end) = existT P n x.
Proof. hcongr. Qed.
Lemma unique_proofs (n m : nat) (f : n = m -> nat) (d e : n = m) : f d = f e.
Proof. hcongr. Qed.
Lemma boolean_subset (p : nat -> bool) a b (x : p a = true) (y : p b = true) :
  a = b -> exist (fun n => p n = true) a x = exist _ b y.
Proof. hcongr. Qed.
Lemma transport_by_index (A : Type) (P : forall n, vec A n -> Type) n m (e : n = m) v :
  P n v -> P m (eq_rect n (vec A) v m e).
Proof. hcongr. Qed.

Inductive type := Base | Arrow (a b : type).
Inductive term : type -> Type :=
| Constant (n : nat) : term Base
| Apply a b (f : term (Arrow a b)) (x : term a) : term b.
Lemma typed_syntax a b f g x y : Apply a b f x = Apply a b g y -> Apply a b f y = Apply a b g x.
Proof. hcongr. Qed.

(* Assumes proof_irrelevance. *)
Lemma subset (A : Type) (P : A -> Prop) a b p q : a = b -> exist P a p = exist P b q.
Proof. hcongr. Qed.
(* Assumes proof_irrelevance. *)
Lemma equal_propositions (P : nat -> Prop) a b (p : P a) (q : P b) : a = b -> JMeq.JMeq p q.
Proof. hcongr. Qed.
(* Assumes eq_rect_eq. *)
Lemma any_index (A : Type) (P : A -> Type) a x y : existT P a x = existT P a y -> x = y.
Proof. hcongr. Qed.
