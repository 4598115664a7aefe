(* Large numerals are opaque, so that Coq never counts up to one. It calculates in binary. *)
Module Binary.
  Import Lia.
  Local Unset Lia Cache.

  Lemma sealed : { f : N -> nat | forall n, N.of_nat (f n) = n }.
  Proof. exists N.to_nat. exact N2Nat.id. Qed.

  Definition to_nat (n : N) : nat := proj1_sig sealed n.

  Lemma to_nat_spec n : N.of_nat (to_nat n) = n.
  Proof. exact (proj2_sig sealed n). Qed.

  Lemma add_agrees a b : $add a b = Nat.add a b.
  Proof.
    induction b as [|b IH]; [change (a = Nat.add a 0); lia |].
    change (S ($add a b) = Nat.add a (S b)). lia.
  Qed.

  Lemma mul_agrees a b : $mul a b = Nat.mul a b.
  Proof.
    induction b as [|b IH]; [change (0 = Nat.mul a 0); lia |].
    change ($add ($mul a b) a = Nat.mul a (S b)). rewrite add_agrees. lia.
  Qed.

  Lemma sub_agrees a b : $sub a b = Nat.sub a b.
  Proof.
    induction b as [|b IH]; [change (a = Nat.sub a 0); lia |].
    change ($pred ($sub a b) = Nat.sub a (S b)).
    destruct ($sub a b) as [|n]; [change ($pred 0) with 0 | change ($pred (S n)) with n]; lia.
  Qed.

  Lemma div_step a b : $div (S a) b = Nat.add ($div a b)
    (Nat.sub (Nat.sub 1 (Nat.sub (Nat.mul (S ($div a b)) b) (S a))) (Nat.sub 1 b)).
  Proof. rewrite <- add_agrees, <- mul_agrees, <- !sub_agrees. reflexivity. Qed.

  Lemma div_agrees a b : $div a b = Nat.div a b.
  Proof.
    destruct b as [|b].
    - change ($div a 0 = 0). induction a as [|a IH]; [reflexivity | rewrite div_step; lia].
    - assert (bounds : Nat.mul ($div a (S b)) (S b) <= a < Nat.mul (S ($div a (S b))) (S b)).
      { induction a as [|a IH]; [change ($div 0 (S b)) with 0; lia | rewrite div_step].
        set (q := $div a (S b)) in *.
        destruct (Nat.sub (Nat.mul (S q) (S b)) (S a)) eqn:gap; simpl Nat.sub; lia. }
      apply PeanoNat.Nat.div_unique with (Nat.sub a (Nat.mul ($div a (S b)) (S b))); lia.
  Qed.

  Definition computes (op : nat -> nat -> nat) (binary : N -> N -> N) : Prop :=
    forall a b c x y z,
      N.of_nat a = x -> N.of_nat b = y -> N.of_nat c = z -> binary x y = z -> op a b = c.

  Lemma add_spec : computes $add N.add.
  Proof. intros a b c x y z. rewrite add_agrees. lia. Qed.

  Lemma mul_spec : computes $mul N.mul.
  Proof. intros a b c x y z. rewrite mul_agrees. lia. Qed.

  Lemma sub_spec : computes $sub N.sub.
  Proof. intros a b c x y z. rewrite sub_agrees. lia. Qed.

  Lemma div_spec : computes $div N.div.
  Proof.
    intros a b c x y z <- <- <- quotient. apply Nat2N.inj.
    rewrite div_agrees, Nat2N.inj_div. exact quotient.
  Qed.

  Lemma succ_spec a c x z : N.of_nat a = x -> N.of_nat c = z -> N.succ x = z -> S a = c.
  Proof. lia. Qed.

  Ltac compute_by spec :=
    cbv zeta;
    lazymatch goal with
    | |- S ?a = ?c => eapply (spec a c)
    | |- _ ?a ?b = ?c => eapply (spec a b c)
    end;
    lazymatch goal with
    | |- N.of_nat (to_nat ?n) = _ => exact (to_nat_spec n)
    | _ => vm_compute; reflexivity
    end.
End Binary.
Strategy 1 [$add $sub $mul $div].
