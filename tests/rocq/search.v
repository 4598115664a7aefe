(* What goes beyond congruence: lemmas, definitions, case splits and extensionality. *)
From Stdlib Require Import List Bool.
From Hcongr Require Import Tactic.
Import ListNotations.

(** Lemmas *)

Lemma named_lemmas (A : Type) (l m : list A) : rev (rev l ++ []) ++ m = l ++ m.
Proof. hcongr using app_nil_r, rev_involutive. Qed.
Lemma applied_lemma (l : list nat) : length (rev l) = length l.
Proof. hcongr using (length_rev l). Qed.
Lemma lemma_about_types (l : list Type) : rev (rev l) = l.
Proof. hcongr using rev_involutive. Qed.
Lemma conditional (P : nat -> Prop) (f : nat -> nat) a : (forall x, P x -> f x = x) -> P a -> f (f a) = a.
Proof. hcongr. Qed.

(** Definitions *)

Definition swap {A B} (p : A * B) := (snd p, fst p).
Lemma unfolds (a b : nat) p : p = (a, b) -> swap p = (b, a).
Proof. hcongr. Qed.
Lemma fixpoint (f : nat -> nat) l a : l = [a; a] -> map f l = [f a; f a].
Proof. hcongr. Qed.
Lemma induction_step (A B : Type) (f : A -> B) l m : map f (l ++ m) = map f l ++ map f m.
Proof. induction l; hcongr. Qed.
Lemma recursive_predicate (a b : nat) l : l = [a; b] -> In b l.
Proof. hcongr. Qed.

Fixpoint even n := match n with 0 => true | S k => odd k end
with odd n := match n with 0 => false | S k => even k end.
Lemma mutual_fixpoint n m : n = S (S m) -> even n = even m.
Proof. hcongr. Qed.
Fixpoint half n := match n with S (S k) => S (half k) | _ => 0 end.
Lemma deep_recursion n m : n = S m -> half (S n) = S (half m).
Proof. hcongr. Qed.

#[warnings="-register-all"] Inductive rose := Node (label : nat) (children : list rose).
Definition label t := match t with Node n _ => n end.
Lemma nested_match t n l : t = Node n l -> label t = n.
Proof. hcongr. Qed.

#[projections(primitive)] Record point := { px : nat; py : nat }.
Lemma primitive_field p a b : p = {| px := a; py := b |} -> py p = b.
Proof. hcongr. Qed.

Lemma acyclic (l : list nat) a : l <> a :: l.
Proof. hcongr. Qed.

(** Case splits *)

Lemma disjunction (f : nat -> nat) a b c : a = b \/ a = c -> f b = 0 -> f c = 0 -> f a = 0.
Proof. hcongr. Qed.
Lemma equivalence (P Q R : Prop) : (P <-> Q) -> (Q <-> R) -> (R <-> P) /\ (~ P -> ~ R).
Proof. hcongr. Qed.
Lemma conditional_expression (c : bool) (f : nat -> nat) a b : f a = f b -> f (if c then a else b) = f a.
Proof. hcongr. Qed.
Lemma booleans a b : negb (a && b) = negb a || negb b.
Proof. hcongr. Qed.
Lemma three_times (f : bool -> bool) b : f (f (f b)) = f b.
Proof. hcongr. Qed.
Lemma stuck_match (o : option nat) : o <> None -> Some (match o with Some n => n | None => 0 end) = o.
Proof. hcongr. Qed.
Lemma decision (dec : forall a b : nat, {a = b} + {a <> b}) a b : (if dec a b then a else b) = b.
Proof. hcongr. Qed.
Lemma witness (A : Type) (f : A -> A) (P : A -> Prop) : (exists x, P (f x)) -> exists y, P y.
Proof. hcongr. Qed.
Lemma pair_eta (p q : nat * bool) : fst p = fst q -> snd p = snd q -> p = q.
Proof. hcongr. Qed.

(** Axioms *)

(* Assumes functional_extensionality_dep. *)
Lemma functions (A : Type) (f g : A -> nat) (F : (A -> nat) -> bool) : (forall x, f x = g x) -> F f = F g.
Proof. hcongr. Qed.
(* Assumes propositional_extensionality. *)
Lemma propositions (P Q : Prop) (F : Prop -> nat) : (P <-> Q) -> F P = F Q.
Proof. hcongr. Qed.

Lemma no_excluded_middle (P : Prop) : ~ ~ P -> P.
Proof. Fail hcongr. Abort.
Lemma constructive (P : Prop) : ~ ~ (P \/ ~ P).
Proof. hcongr. Qed.

From Stdlib Require Classical.

(* Assumes classic. *)
Lemma excluded_middle (P : Prop) : ~ ~ P -> P.
Proof. hcongr. Qed.
Lemma still_constructive (P Q : Prop) : P \/ Q -> ~ P -> Q.
Proof. hcongr. Qed.
