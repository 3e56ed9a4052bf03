(** Intervals around quotients, roots, absolute values, maxima and minima. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Definitions.

Fixpoint power (x : bigZ) k := match k with O => 1%bigZ | S m => (x * power x m)%bigZ end.

Lemma real_power x k : real (power x k) = real x ^ k.
Proof. induction k; simpl; to_reals; congruence. Qed.

(** Newton's method from above, for the integer root of degree k + 1. Its result is checked. *)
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

Definition interval_max := lift (fun a b c d => Between (BigZ.max a c) (BigZ.max b d)).

Section Enclosures.
  Variable unit : bigZ.

  Definition positive_inverse I :=
    match I with
    | Between a b =>
        if (0 <? a)%bigZ then Between (unit * unit / b) (unit * unit / a + 1) else Anything
    | Anything => Anything
    end.

  Definition interval_inverse I :=
    if above_zero I then positive_inverse I else interval_opp (positive_inverse (interval_opp I)).

  Definition interval_root k I :=
    match I with
    | Between a b =>
        let lifted x := (BigZ.max 0 x * power unit k)%bigZ in
        let low := guess_root k (lifted a) in
        let high := (guess_root k (lifted b) + 1)%bigZ in
        if (power low (S k) <=? lifted a)%bigZ && (lifted b <=? power high (S k))%bigZ && (0 <=? high)%bigZ
        then Between low high else Anything
    | Anything => Anything
    end.

  Definition interval_result operation I J :=
    match operation with
    | Quotient => interval_mul unit I (interval_inverse J)
    | Root k =>
        if Nat.even k then interval_root (S k) I
        else interval_add (interval_root (S k) I) (interval_opp (interval_root (S k) (interval_opp I)))
    | Absolute => interval_max (Between 0 0) (interval_max I (interval_opp I))
    | Maximum => interval_max I J
    | Minimum => interval_opp (interval_max (interval_opp I) (interval_opp J))
    end.

  Hypothesis unit_positive : 0 < real unit.

  Lemma interval_max_sound I J x y :
    contains unit I x -> contains unit J y -> contains unit (interval_max I J) (Rmax x y).
  Proof.
    destruct I, J; try easy. simpl. to_reals.
    rewrite (Rmult_comm (Rmax _ _)), <- RmaxRmult, !(Rmult_comm (real unit)) by lra.
    intros [] []. split; apply Rmax_lub; apply Rmax_Rle; auto.
  Qed.

  Lemma positive_inverse_sound I x : contains unit I x -> contains unit (positive_inverse I) (/ x).
  Proof.
    destruct I as [|a b]; simpl; [easy|]. destruct (0 <? a)%bigZ eqn:Ha; [|easy]. intros H. to_reals.
    assert (Hx : 0 < x) by nra. assert (0 < / x * real unit) by auto using Rmult_lt_0_compat, Rinv_0_lt_compat.
    assert (Hb : 0 < real b) by lra.
    generalize (real_div (unit * unit) _ Ha) (real_div (unit * unit) _ Hb). simpl. to_reals.
    replace (real unit * real unit) with (/ x * real unit * (x * real unit)) by (field; lra).
    generalize dependent (/ x * real unit). generalize dependent (x * real unit). intros y ? t.
    split; [apply (Rmult_le_reg_r _ _ _ Hb) | apply (Rmult_le_reg_r _ _ _ Ha)]; nra.
  Qed.

  Lemma interval_inverse_sound I x : contains unit I x -> contains unit (interval_inverse I) (/ x).
  Proof.
    intros. unfold interval_inverse. destruct (above_zero I); [now apply positive_inverse_sound|].
    rewrite <- (Ropp_involutive (/ x)), <- Rinv_opp.
    auto using interval_opp_sound, positive_inverse_sound.
  Qed.

  Lemma interval_root_sound k I x : contains unit I x -> contains unit (interval_root k I) (root (S k) x).
  Proof.
    destruct I as [|a b]; [easy|]. cbn -[power]. intros Hx.
    generalize (guess_root k (BigZ.max 0 a * power unit k)) (guess_root k (BigZ.max 0 b * power unit k) + 1)%bigZ.
    intros low high. destruct (_ && _) eqn:H; [|easy].
    apply andb_prop in H as [[Hlow Hhigh]%andb_prop ?]. to_reals. rewrite !real_power in *.
    pose proof (root_nonnegative (S k) x). pose proof (pow_lt _ k unit_positive).
    assert (E : (root (S k) x * real unit) ^ S k = Rmax 0 (x * real unit) * real unit ^ k).
    { rewrite Rpow_mult_distr. destruct (Rle_dec 0 x).
      - rewrite root_power, Rmax_right by nra. simpl. lra.
      - rewrite root_below_zero, Rmax_left by nra. simpl. lra. }
    pose proof (Rle_max_compat_l _ _ 0 (proj1 Hx)). pose proof (Rle_max_compat_l _ _ 0 (proj2 Hx)).
    split; apply (power_le_reverse k); rewrite ?E; nra.
  Qed.

  Theorem interval_result_sound P d I J :
    contains unit I (interpret P (first d)) -> contains unit J (interpret P (second d)) ->
    contains unit (interval_result (operation_of d) I J) (result P d).
  Proof.
    unfold result. generalize (interpret P (first d)) (interpret P (second d)). intros x y ? ?.
    destruct (operation_of d) as [|k| | |]; cbn [interval_result].
    - apply interval_mul_sound; auto using interval_inverse_sound.
    - rewrite real_root_eq. destruct (Nat.even k); [now apply interval_root_sound|].
      apply interval_add_sound, interval_opp_sound; apply interval_root_sound;
        auto using interval_opp_sound.
    - replace (Rabs x) with (Rmax 0 (Rmax x (- x))) by (unfold Rmax; repeat destruct (Rle_dec _ _); split_Rabs; lra).
      apply interval_max_sound; auto using interval_max_sound, interval_opp_sound. simpl. to_reals. lra.
    - now apply interval_max_sound.
    - rewrite <- (Ropp_involutive (Rmin x y)), Ropp_Rmin.
      auto using interval_max_sound, interval_opp_sound.
  Qed.
End Enclosures.
