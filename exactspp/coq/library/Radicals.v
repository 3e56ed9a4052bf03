(** The operation that takes a root. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Roots Definitions.

Fixpoint power (x : bigZ) k := match k with O => 1%bigZ | S m => (x * power x m)%bigZ end.

Lemma real_power x k : real (power x k) = real x ^ k.
Proof. induction k; simpl; to_reals; congruence. Qed.

(** Newton's method for the integer root of degree k + 1. Its result is checked. *)
Fixpoint descend fuel k (n x : bigZ) :=
  match fuel with
  | O => x
  | S more =>
      let m := BigZ.of_Z (Z.of_nat k) in
      let y := ((m * x + n / power x k) / (m + 1))%bigZ in
      if (y <? x)%bigZ then descend more k n y else x
  end.

Definition guess_root k n :=
  if (n <=? 0)%bigZ then 0%bigZ else
  descend (2 * k + 100) k n (2 ^ (BigZ.log2 n / BigZ.of_Z (Z.of_nat (S k)) + 1))%bigZ.

Section Enclosure.
  Variable unit : bigZ.

  Definition interval_root k I :=
    match I with
    | Between a b =>
        let lifted x := (BigZ.max 0 x * power unit k)%bigZ in
        let low := guess_root k (lifted a) in
        let high := (guess_root k (lifted b) + 1)%bigZ in
        if (power low (S k) <=? lifted a)%bigZ && (lifted b <=? power high (S k))%bigZ &&
        (0 <=? high)%bigZ
        then Between low high else Anything
    | Anything => Anything
    end.

  Hypothesis unit_positive : 0 < real unit.

  Lemma interval_root_sound k I x :
    contains unit I x -> contains unit (interval_root k I) (root (S k) x).
  Proof.
    destruct I as [|a b]; [easy|]. cbn -[power]. intros Hx.
    generalize (guess_root k (BigZ.max 0 a * power unit k))
      (guess_root k (BigZ.max 0 b * power unit k) + 1)%bigZ.
    intros low high. destruct (_ && _) eqn:H; [|easy].
    apply three_checks in H as (Hlow & Hhigh & ?). to_reals. rewrite !real_power in *.
    pose proof (root_nonnegative (S k) x). pose proof (pow_lt _ k unit_positive).
    assert (E : (root (S k) x * real unit) ^ S k = Rmax 0 (x * real unit) * real unit ^ k).
    { rewrite Rpow_mult_distr. destruct (Rle_dec 0 x).
      - rewrite root_power, Rmax_right by nra. simpl. lra.
      - rewrite root_below_zero, Rmax_left by nra. simpl. lra. }
    pose proof (Rle_max_compat_l _ _ 0 (proj1 Hx)).
    pose proof (Rle_max_compat_l _ _ 0 (proj2 Hx)).
    split; apply (power_le_reverse k); rewrite ?E; nra.
  Qed.
End Enclosure.

Section Root.
  (** The degree is 2 + k. *)
  Variable k : nat.

  Definition real_root (_ b : R) :=
    match k with
    | O => sqrt b
    | _ => if Nat.even k then root (2 + k) b else odd_root (2 + k) b
    end.

  Lemma real_root_eq a b :
    real_root a b = if Nat.even k then root (2 + k) b else odd_root (2 + k) b.
  Proof. unfold real_root. case k; [apply sqrt_is_root | easy]. Qed.

  Let needs := if Nat.even k then [Nonnegative] else [].
  Let equality t (_ b : expr) := Sub (Pow t (2 + k)) b.
  Let inequalities (t _ _ : expr) := if Nat.even k then [(Nonnegative, t)] else [].
  Let facts t a b := (Zero, equality t a b) :: inequalities t a b.
  Let branch t (_ _ : expr) := if Nat.even k then t else Num 1 1.

  Let interval unit (_ J : interval) :=
    let positive_part := interval_root unit (S k) in
    if Nat.even k then positive_part J
    else interval_add (positive_part J) (interval_opp (positive_part (interval_opp J))).

  Lemma root_facts P t a b : is_result real_root needs P t a b -> satisfies P (facts t a b).
  Proof.
    unfold is_result, needs, facts, equality, inequalities. rewrite real_root_eq.
    destruct (Nat.even k) eqn:Hk; intros [? E]; unlist; rewrite ?interpret_pow.
    - rewrite E, (root_power (S k)); lra.
    - rewrite E. apply Rle_ge, root_nonnegative.
    - now apply Rminus_diag_eq, (odd_root_iff (S k)).
  Qed.

  Lemma is_root P t a b : satisfies P (facts t a b) -> is_result real_root needs P t a b.
  Proof.
    unfold is_result, needs, facts, equality, inequalities. rewrite real_root_eq.
    intros [E%Rminus_diag_uniq H]%Forall_cons_iff. fold interpret in E.
    rewrite interpret_pow in E.
    destruct (Nat.even k) eqn:Hk; split; unlist; try rewrite <- E.
    - now apply Rle_ge, pow_le, Rge_le.
    - now apply eq_sym, root_of_power, Rge_le.
    - now apply (odd_root_iff (S k)).
  Qed.

  Lemma root_branch P t a b : interpret P (equality t a b) = 0 ->
    0 < interpret P (branch t a b) -> is_result real_root needs P t a b.
  Proof.
    intros E H. apply is_root, Forall_cons; [exact E|]. revert H.
    unfold branch, inequalities.
    case (Nat.even k); intros; unlist. lra.
  Qed.

  Lemma root_interval unit I J x y :
    0 < real unit -> contains unit I x -> contains unit J y ->
    contains unit (interval unit I J) (real_root x y).
  Proof.
    intros. unfold interval. rewrite real_root_eq.
    case (Nat.even k); [|apply interval_add_sound, interval_opp_sound];
      apply interval_root_sound; auto using interval_opp_sound.
  Qed.

  Definition Root :=
    Operation real_root needs equality inequalities
      (fun t a b => [facts t a b]) branch interval
      root_facts (fun P t a b => Forall_cons _ (is_root P t a b) (Forall_nil _))
      root_branch root_interval.
End Root.
