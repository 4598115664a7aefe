(* Goals of the kinds that `congruence` proves. None may need an axiom. *)
From Stdlib Require Import List ZArith.
From Hcongr Require Import Tactic.
Import ListNotations.

(** The shapes of goals *)

Lemma chain (A : Type) (f : A -> A) a : f (f (f a)) = a -> f (f (f (f (f a)))) = a -> f a = a.
Proof. hcongr. Qed.
Lemma negation (A : Type) (f : A -> nat) a b : f a <> f b -> a <> b.
Proof. hcongr. Qed.
Lemma other_proposition (P : nat -> Prop) a b : a = b -> P a -> P b.
Proof. hcongr. Qed.
Lemma refuted_proposition (P : nat -> Prop) a b : P a -> ~ P b -> a <> b.
Proof. hcongr. Qed.
Lemma clash_into_type (T : Type) n : S n = 0 -> T.
Proof. hcongr. Qed.
Lemma transport_in_type (P : nat -> Type) a b : a = b -> P a -> P b.
Proof. hcongr. Qed.
Lemma empty_type (P : nat -> Type) a b : a = b -> P a -> (P b -> False) -> False.
Proof. hcongr. Qed.
Lemma quantified (f g : nat -> nat) a : (forall x, f x = g x) -> f (f a) = g (g a).
Proof. hcongr. Qed.
Lemma quantified_apart (f : nat -> nat) a : (forall x, f x <> 0) -> f a = 0 -> False.
Proof. hcongr. Qed.
Lemma partial (f g : nat -> nat -> nat) a b : f a = g b -> f a 1 = g b 1.
Proof. hcongr. Qed.
Lemma behind_definitions (b : bool) x y : is_true b -> (x < y)%Z -> b = false \/ True -> (x ?= y)%Z <> Gt.
Proof. hcongr. Qed.
Definition same (a b : nat) := a = b.
Opaque same.
Lemma behind_opaque a b : same a b -> S a = S b.
Proof. hcongr. Qed.
Lemma local_definition (f : nat -> nat) a b : let c := f a in c = b -> f c = f b.
Proof. intros c H. hcongr. Qed.

(** Universes *)

Lemma symmetric_sets (A B : Set) : A = B -> B = A.
Proof. hcongr. Qed.
Lemma types (A B C : Type) : A = B -> B = C -> list A = list C.
Proof. hcongr. Qed.
Lemma sets (A B : Set) (F : Type -> Type) : A = B -> F A = F B.
Proof. hcongr. Qed.
Lemma arrows (A B C D : Type) : A = B -> C = D -> (A -> C) = (B -> D).
Proof. hcongr. Qed.
Lemma implications (A B C : Prop) : A = B -> (A -> C) = (B -> C).
Proof. hcongr. Qed.
Lemma option_of_type (A B : Type) : Some A = Some B -> A = B.
Proof. hcongr. Qed.
Lemma option_of_prop (P Q : Prop) : Some P = Some Q -> P -> Q.
Proof. hcongr. Qed.
Lemma true_propositions (P Q : Prop) (f : Prop -> nat) : P -> Q -> Some P = Some Q -> f P = f Q.
Proof. hcongr. Qed.
Lemma option_of_proof (P : Prop) (p q : P) : Some p = Some q -> p = q.
Proof. hcongr. Qed.
Lemma proof_clash (P : Prop) (p : P) : Some p <> None.
Proof. hcongr. Qed.
Lemma equal_proofs (P : Prop) (p q r : P) (f : P -> nat) : p = q -> r = q -> Some (f p) = Some (f r).
Proof. hcongr. Qed.
Lemma unequal_proofs (P : Prop) (p q : P) : Some p = Some q -> p <> q -> False.
Proof. hcongr. Qed.
Lemma absurd_equation (f : nat -> nat) (P : Prop) a : (forall x, f x = x) -> P -> f a <> a -> P = False.
Proof. hcongr. Qed.
Lemma sumbool_clash (P Q : Prop) (p : P) (q : Q) : left p = right q -> False.
Proof. hcongr. Qed.
Lemma prop_for_type (F : Type -> nat) (P Q : Prop) : P = Q -> F P = F Q.
Proof. hcongr. Qed.
Lemma sorts_as_data (F : Type -> nat) n : F Type = n -> F Set = n -> F Prop = S n -> F Prop <> 0.
Proof. hcongr. Qed.

Polymorphic Inductive box@{u} (A : Type@{u}) := Box : A -> box A.
Lemma polymorphic (a b : nat) (A B : Set) : Box _ a = Box _ b -> Box _ A = Box _ B -> (a, A) = (b, B).
Proof. hcongr. Qed.

Record structure := { carrier : Type; point : carrier }.
Lemma large_record (A B : Type) a b : Build_structure A a = Build_structure B b -> A = B.
Proof. hcongr. Qed.

(** Datatypes *)

Lemma lists (a b : nat) l m : a :: b :: l = b :: m -> m = a :: l.
Proof. hcongr. Qed.
Lemma integers p q : Zpos p~1 = Zpos q~1 -> Zneg p = Zneg q.
Proof. hcongr. Qed.
Lemma big_numerals : 50 <> 51.
Proof. hcongr. Qed.
Lemma first_component (P : nat -> Type) a b x y : existT P a x = existT P b y -> a = b.
Proof. hcongr. Qed.

#[warnings="-register-all"] Inductive rose (A : Type) := Leaf | Node : A -> list (rose A) -> rose A.
Lemma nested A a b l m : Node A a (Leaf A :: l) = Node A b m -> m <> [].
Proof. hcongr. Qed.
Lemma nested_clash A a l : Node A a l <> Leaf A.
Proof. hcongr. Qed.

Inductive tree := Tree : nat -> forest -> tree with forest := Nil | Cons : tree -> forest -> forest.
Lemma mutual a b f g h : Cons (Tree a f) g = Cons (Tree b h) Nil -> Tree b f = Tree a h.
Proof. hcongr. Qed.

CoInductive stream := More : nat -> stream -> stream.
Lemma coinductive a b s t : More a s = More b t -> More b s = More a t.
Proof. hcongr. Qed.

Inductive perfect (A : Type) := Zero : A -> perfect A | Twice : perfect (A * A) -> perfect A.
Lemma varying_parameter (a b c d : nat) : Twice _ (Zero _ (a, b)) = Twice _ (Zero _ (c, d)) -> b = d.
Proof. hcongr. Qed.

Inductive shifting (P : nat -> Prop) := Here : P 0 -> nat -> shifting P | Next : shifting (fun n => P (S n)) -> shifting P.
Lemma proof_field P p q a b : a <> b -> Here P p a <> Here P q b.
Proof. hcongr. Qed.
Lemma partial_constructor A a f l : f = Node A a -> f l <> Leaf A -> Node A a l = f l.
Proof. hcongr. Qed.

Inductive tagged (A : Type) (P : A -> Type) : A -> Type := Tag : forall a, P a -> tagged A P a.
Lemma field_under_index A P a x y : Tag A P a x = Tag A P a y -> x = y.
Proof. hcongr. Qed.

Inductive hlist : list Type -> Type := HNil : hlist [] | HCons T l : T -> hlist l -> hlist (T :: l).
Lemma field_under_pattern T l x y s t : HCons T l x s = HCons T l y t -> (x, s) = (y, t).
Proof. hcongr. Qed.

Record with_let := { low : nat; high := S low; rest : bool }.
Lemma defined_field a b c d : Build_with_let a b = Build_with_let c d -> b = d.
Proof. hcongr. Qed.

#[projections(primitive)] Record pair (A : Type) := Pair { one : A; two : A }.
Lemma primitive_projection (p q : pair nat) : p = q -> p.(one _) = 1 -> q.(one _) <> 0.
Proof. hcongr. Qed.
Lemma primitive_injective (a b c d : nat) : Pair _ a b = Pair _ c d -> b = d.
Proof. hcongr. Qed.

(** Terms that are atoms *)

Lemma under_match (o : option nat) n :
  match o with Some k => k | None => 0 end = n -> S n = S (match o with Some k => k | None => 0 end).
Proof. hcongr. Qed.
Lemma under_fix a n :
  (fix f k := match k with 0 => a | S j => f j end) n = 1 ->
  (fix f k := match k with 0 => a | S j => f j end) n <> 0.
Proof. hcongr. Qed.
Lemma under_fun (g : (nat -> nat) -> nat) a b : g (fun x => x) = a -> a = b -> b = g (fun y => y).
Proof. hcongr. Qed.
Lemma beside_abstract (f : True -> nat) a b : a = b -> exists p, f p + a = f p + b.
Proof. intro H. unshelve eexists; [abstract exact I | hcongr]. Qed.
Lemma with_evar (f : nat -> nat) a b : a = b -> exists n, f a + n = f b + n.
Proof. intro H. unshelve eexists; [shelve|]. hcongr. Unshelve. exact 0. Qed.

Fixpoint tuple n : Type := match n with 0 => unit | S k => nat * tuple k end.
Lemma computed_type (t u : tuple 2) (f : tuple 1 -> nat) : t = u -> f (snd t) = f (snd u).
Proof. hcongr. Qed.
Fixpoint arity n : Type := match n with 0 => nat | S k => nat -> arity k end.
Lemma computed_function (f : arity 2) a b : a = b -> f a a = f b a.
Proof. hcongr. Qed.
Lemma unneeded_hypothesis (f : arity 2) (a b : nat) : f a a = f b b -> a = b -> b = a.
Proof. hcongr. Qed.

Inductive truth : SProp := obvious.
Lemma strict_proposition (f : truth -> nat -> nat) a b : a = b -> f obvious a = f obvious b.
Proof. hcongr. Qed.

(** Sections *)

Section Hypotheses.
  Variables (A : Type) (f : A -> A) (a b : A).
  Hypothesis needed : f a = b.
  Hypothesis unneeded : f b = a.
  Let c := f a.
  Lemma in_section : f (f a) = f b.
  Proof using needed. hcongr. Qed.
  Lemma section_definition : c = a -> f c = f a.
  Proof using. hcongr. Qed.
End Hypotheses.
