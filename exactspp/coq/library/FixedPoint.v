(** Banach's theorem: a system of equations that is close to [u = 0] has a solution. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Points.

Lemma halving_ends r e : 0 < e -> exists n, r * (/ 2) ^ n < e.
Proof.
  intros. destruct (Rle_lt_dec r 0). { exists O. simpl. lra. }
  destruct (pow_lt_1_zero (/ 2)) with (y := e / r) as [n Hn].
  - rewrite Rabs_right; lra.
  - now apply Rdiv_lt_0_compat.
  - exists n. replace e with (r * (e / r)) by (field; lra).
    apply Rmult_lt_compat_l, (Rle_lt_trans _ _ _ (Rle_abs _)); auto.
Qed.

Section Contraction.
  Variables (T : vector -> vector) (r : R).
  Hypothesis starts_near : near (r / 2) (T origin) origin.
  Hypothesis contracts : forall u v d,
    near r u origin -> near r v origin -> near d u v -> near (d / 2) (T u) (T v).

  Let iterate n := Nat.iter n T origin.

  Lemma iterate_stays n : near r (iterate n) origin.
  Proof.
    pose proof (near_nonnegative starts_near).
    assert (H0 : near r (origin : vector) origin) by (apply near_refl; lra).
    induction n as [|n IH]; [easy | intro i].
    generalize (contracts _ _ _ IH H0 IH i) (starts_near i).
    change (iterate (S n)) with (T (iterate n)). open_abs. lra.
  Qed.

  Lemma iterate_settles n m : (n <= m)%nat -> near (r * (/ 2) ^ n) (iterate m) (iterate n).
  Proof.
    revert m. induction n as [|n IH]; intros m Hm.
    - rewrite Rmult_1_r. apply iterate_stays.
    - destruct m; [lia|].
      replace (r * (/ 2) ^ S n) with (r * (/ 2) ^ n / 2) by (simpl; field).
      apply contracts; try apply iterate_stays. apply IH. lia.
  Qed.

  Lemma iterate_has_limit i :
    {x | forall n, Rabs (x - iterate n i) <= r * (/ 2) ^ n}.
  Proof.
    destruct (R_complete (fun n => iterate n i)) as [x Hx].
    - intros e He. destruct (halving_ends r (e / 2)) as [k Hk]; [lra|].
      exists k. intros n m Hn Hm.
      generalize (iterate_settles k n Hn i) (iterate_settles k m Hm i).
      open_abs. apply Rabs_def1; lra.
    - exists x. intro n. apply le_epsilon. intros e He.
      destruct (Hx e He) as [k Hk].
      generalize (Rlt_le _ _ (Hk (n + k)%nat ltac:(lia)))
        (iterate_settles n (n + k) ltac:(lia) i).
      unfold R_dist. open_abs. lra.
  Qed.

  Lemma fixed_point : {u | near r u origin /\ forall i, T u i = u i}.
  Proof.
    pose (u i := proj1_sig (iterate_has_limit i)).
    assert (Hu : forall n, near (r * (/ 2) ^ n) u (iterate n)).
    { intros n i. apply (proj2_sig (iterate_has_limit i)). }
    assert (Hr : near r u origin) by (rewrite <- (Rmult_1_r r); apply (Hu O)).
    exists u. split; [easy | intro i].
    enough (H : Rabs (T u i - u i) <= 0) by (apply abs_le_iff in H; lra).
    apply le_epsilon. intros e He. destruct (halving_ends r e He) as [n Hn].
    generalize (contracts _ _ _ Hr (iterate_stays n) (Hu n) i) (Hu (S n) i).
    change (iterate (S n)) with (T (iterate n)). simpl pow. open_abs. lra.
  Qed.
End Contraction.

Theorem solvable (f : vector -> vector) k r : 0 <= r ->
  (forall i, (i < k)%nat -> Rabs (f origin i) <= r / 2) ->
  (forall u v d i, near r u origin -> near r v origin -> near d u v -> (i < k)%nat ->
     Rabs (f u i - f v i - (u i - v i)) <= d / 2) ->
  {u | near r u origin /\ forall i, (i < k)%nat -> f u i = 0}.
Proof.
  intros Hr Hstart Hslope.
  destruct (fixed_point (fun u i => if (i <? k)%nat then u i - f u i else 0) r)
    as (u & Hu & Hfixed).
  - intro i. apply abs_le_iff. change (origin i) with 0.
    destruct (Nat.ltb_spec i k) as [H%Hstart%abs_le_iff|]; lra.
  - intros u v d Hu Hv Hd i. pose proof (near_nonnegative Hd). apply abs_le_iff.
    destruct (Nat.ltb_spec i k) as [Hi%(Hslope u v d)%abs_le_iff|]; auto; lra.
  - exists u. split; [easy|]. intros i Hi%Nat.ltb_lt.
    specialize (Hfixed i). rewrite Hi in Hfixed. lra.
Qed.
