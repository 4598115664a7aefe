(* Arithmetic on Rocq's own numbers. *)
From Stdlib Require Import JMeq PeanoNat BinInt.
From Stdlib Require Vector.
From Hcongr Require Import Tactic.

(** nat *)

Lemma commutes (f : nat -> bool) n m : f (n + m) = f (m + n).
Proof. hcongr. Qed.
Lemma polynomial (f : nat -> bool) a b : f ((a + b) * (a + b)) = f (a * a + 2 * a * b + b * b).
Proof. hcongr. Qed.
Lemma antisymmetry (f : nat -> bool) n m : n <= m -> n >= m -> f n = f m.
Proof. hcongr. Qed.
Lemma numerals : 1 < 2.
Proof. hcongr. Qed.
Lemma parity n m : 2 * n <> 2 * m + 1.
Proof. hcongr. Qed.
Lemma subtraction (f : nat -> bool) n m : m <= n -> f (n - m + m) = f n.
Proof. hcongr. Qed.
Lemma division (f : nat -> bool) n : f (n mod 3 + 3 * (n / 3)) = f n.
Proof. hcongr. Qed.
Lemma extremes n m : Nat.min n m + Nat.max n m = m + Nat.pred (S n).
Proof. hcongr. Qed.
Lemma tests n m : (n <? m) = false -> (n =? m) = false -> m < n.
Proof. hcongr. Qed.
Lemma decided (f : nat -> bool) n m : (n = m -> f n = true) -> (n <> m -> f n = true) -> f n = true.
Proof. hcongr. Qed.
Lemma no_truncation n m : n - m + m = n.
Proof. Fail hcongr. Abort.

(** Indices *)

Lemma swapped_lengths (A : Type) n m (e : n + m = m + n) (v : Vector.t A (n + m)) :
  existT (Vector.t A) (m + n) (eq_rect _ _ v _ e) = existT _ (n + m) v.
Proof. hcongr. Qed.
Lemma constant_vectors (A : Type) (a : A) n m :
  Vector.to_list (Vector.const a (n + m)) = Vector.to_list (Vector.const a (m + n)).
Proof. hcongr. Qed.
Lemma cast_by_arithmetic (P : nat -> Type) n m : P (n + S m) -> P (S m + n).
Proof. hcongr. Qed.
(* Assumes eq_rect_eq. *)
Lemma reversed (A : Type) n m (v : Vector.t A (n + m)) (w : Vector.t A (m + n)) :
  JMeq v w -> JMeq (Vector.rev v) (Vector.rev w).
Proof. hcongr. Qed.

(** Z *)

Open Scope Z_scope.

Lemma integers (f : Z -> bool) x y : x - y = 0 -> f (x + 1) = f (1 + y).
Proof. hcongr. Qed.
Lemma negatives (f : Z -> bool) x : x > -3 -> x < -1 -> f (- x) = f 2.
Proof. hcongr. Qed.
Lemma large_coefficients x y : 1000000000000 * x = 1000000000000 * y + 1 -> False.
Proof. hcongr. Qed.
Lemma casts (f : Z -> bool) (n m : nat) : f (Z.of_nat (n + m)) = f (Z.of_nat m + Z.of_nat n).
Proof. hcongr. Qed.
Lemma floor_division x : -2 < x mod -2 <= 0 /\ 2 * (x / 2) <= x.
Proof. hcongr. Qed.
Lemma absolute x y : Z.abs x = 0 -> (y <=? x) = true -> Z.to_nat (Z.max x y) = 0%nat.
Proof. hcongr. Qed.
Lemma strict x y : x + 1 <= y -> x < y.
Proof. hcongr. Qed.
Lemma strict_premise (P : Prop) x y : (x < y -> P) -> x + 1 <= y -> P.
Proof. hcongr. Qed.
Lemma trichotomy x y : x < y \/ x = y \/ y < x.
Proof. hcongr. Qed.
Lemma cast_injective (n m : nat) : Z.of_nat n = Z.of_nat m -> n = m.
Proof. hcongr. Qed.
Lemma signs (f : Z -> bool) x : x = 1 \/ x = -1 -> f x = true -> f 1 = false -> x <> 0 /\ x < 0.
Proof. hcongr. Qed.
Lemma distinct_literals (f : bool -> Z) b : f true = 1 -> f false = -2 -> f b <> 3.
Proof. hcongr. Qed.
Lemma literals (f : Z -> bool) x : x = 2 -> f (Z.succ x * 2) = f 6.
Proof. hcongr. Qed.
Lemma no_positive x : 0 <= x + 1.
Proof. Fail hcongr. Abort.
