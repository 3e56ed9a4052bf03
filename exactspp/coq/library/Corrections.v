(** Lyusternik's theorem: a short step can be corrected so that independent constraints
    change just as their slopes say. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export FixedPoint Tangents.

Definition delta k j := if (j =? k)%nat then 1 else 0.

Fixpoint sum_below m (f : nat -> R) := match m with O => 0 | S j => f j + sum_below j f end.

Fixpoint mix m (u : vector) (D : nat -> point) :=
  match m with O => origin | S j => step_along (u j) (D j) (mix j u D) end.

Lemma slope_mix P m u D e :
  slope P (mix m u D) e = sum_below m (fun j => u j * slope P (D j) e).
Proof. induction m; simpl; [apply slope_origin | now rewrite slope_linear, IHm]. Qed.

Lemma sum_on_axis m u f k : (forall j, (j < m)%nat -> f j = delta k j) ->
  sum_below m (fun j => u j * f j) = if (k <? m)%nat then u k else 0.
Proof.
  induction m as [|m IH]; intros H; [easy|]. simpl. rewrite IH, H by auto. unfold delta.
  destruct (Nat.ltb_spec k (S m)), (Nat.ltb_spec k m), (Nat.eqb_spec m k) as [->|];
    lia || lra.
Qed.

Lemma mix_outside m u D i : (forall j, D j i = 0) -> mix m u D i = 0.
Proof. intros H. induction m; simpl; [easy|]. unfold step_along. rewrite H, IHm. lra. Qed.

Lemma mix_origin m D : mix m origin D = origin.
Proof.
  induction m; simpl; [easy|]. rewrite IHm. extensionality i. unfold step_along, origin.
  lra.
Qed.

Lemma bounded_mix m u D : (forall j, bounded (D j)) -> bounded (mix m u D).
Proof. intros. induction m; simpl; auto using bounded_origin, bounded_step. Qed.

Lemma mix_changes_little m D : (forall j, bounded (D j)) ->
  exists M, 0 < M /\ forall u v d, near d u v -> near (d * M) (mix m u D) (mix m v D).
Proof.
  intros HD. induction m as [|m (M & ? & IH)]; simpl.
  - exists 1. split; [lra|]. intros u v d ?%near_nonnegative. apply near_refl. lra.
  - destruct (HD m) as [N HN]. pose proof (Rle_trans _ _ _ (Rabs_pos _) (HN 0%N)).
    exists (N + M). split; [lra|]. intros u v d Hd i. unfold step_along.
    apply (abs_le_eq _ _ _ _
      (abs_add_le _ _ _ _ (abs_mul_le _ _ _ _ (Hd m) (HN i)) (IH _ _ _ Hd i))); lra.
Qed.

Section Correction.
  Variables P W : point.
  Hypothesis W_bounded : bounded W.

  (** Direction j changes constraint j, and to first order no other. *)
  Variables (m : nat) (c : nat -> expr) (D : nat -> point).
  Hypothesis D_bounded : forall j, bounded (D j).
  Hypothesis dual : forall j k, (j < m)%nat -> (k < m)%nat ->
  slope P (D j) (c k) = delta k j.

  Lemma slope_of_correction u k : (k < m)%nat -> slope P (mix m u D) (c k) = u k.
  Proof.
    intros H. rewrite slope_mix, (sum_on_axis _ _ _ k) by auto.
    now apply Nat.ltb_lt in H as ->.
  Qed.

  Definition corrected u Q := step_along 1 (mix m u D) Q.

  Section Sized.
    Variable M : R.
    Hypothesis M_positive : 0 < M.
    Hypothesis M_bounds : forall u v d, near d u v ->
    near (d * M) (mix m u D) (mix m v D).

    Lemma corrected_near u Q Q' a b :
      near a u origin -> near b Q Q' -> near (a * M + b) (corrected u Q) Q'.
    Proof.
      intros Hu HQ i.
      apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _ (M_bounds _ _ _ Hu i) (HQ i))).
      - rewrite mix_origin. unfold corrected, step_along, origin. lra.
      - lra.
    Qed.

    Lemma can_correct : for_small (fun r => forall Q a (target : vector),
      0 <= a -> a * M <= r / 2 -> near (r / 2) Q P ->
      (forall k, (k < m)%nat -> Rabs (interpret Q (c k) - target k) <= a / 2) ->
      exists u, near a u origin /\
        forall k, (k < m)%nat -> interpret (corrected u Q) (c k) - target k = 0).
    Proof.
      assert (Hsmooth : for_small (fun r => forall k, In k (seq 0 m) -> forall Q Q' d,
        near r Q P -> near r Q' P -> near (d * M) Q Q' -> 0 <= d ->
        Rabs (slope_error P Q Q' (c k)) <= d / 2)).
      { apply small_for_each. intros k _. destruct (slope_error_small P (c k)) as [C HC].
        apply (small_implies (small_and (small_below 1 Rlt_0_1)
          (small_multiple (C * M) (1 / 2) ltac:(lra)))).
        intros r _ [Hr ?] Q Q' d HQ HQ' Hd ?. specialize (HC _ _ _ _ Hr HQ HQ' Hd). nra. }
      apply (small_implies Hsmooth). intros r _ Hr Q a target Ha HaM HQ Hmiss.
      destruct (solvable (fun u k => interpret (corrected u Q) (c k) - target k) m a Ha)
        as [u Hu]; [| |now exists u].
      - replace (corrected origin Q) with Q; [easy|]. unfold corrected.
        rewrite mix_origin.
        extensionality i. unfold step_along, origin. lra.
      - intros u v d k Hu Hv Hd Hk.
        apply (abs_le_eq _ (slope_error P (corrected u Q) (corrected v Q) (c k)) _
          (d / 2)).
        + apply Hr; [apply in_seq; lia | | | | apply (near_nonnegative Hd)].
          1, 2: apply (near_weaken (a * M + r / 2)); [now apply corrected_near | lra].
          intro i. apply (abs_le_eq _ _ _ _ (M_bounds _ _ _ Hd i));
            unfold corrected, step_along; lra.
        + unfold slope_error, corrected.
          rewrite !slope_linear, !slope_of_correction by easy. lra.
        + lra.
    Qed.
  End Sized.

  Theorem frequently_corrected (Phi : R -> point -> Prop) :
    (forall s Q u, Phi s Q -> Phi s (corrected u Q)) -> frequently P W Phi ->
    frequently P W (fun s Q => Phi s Q /\ forall k, (k < m)%nat ->
      interpret Q (c k) = predicted P W s (c k)).
  Proof.
    intros Hkeeps HPhi e He.
    destruct (mix_changes_little m D D_bounded) as (M & HM & Hmix).
    destruct (small_exists (small_and (can_correct M Hmix)
      (small_and (small_below e He) (small_below 1 Rlt_0_1))))
        as (r & Hr & Hcorrect & ? & ?).
    assert (exists h, r = 4 * h * M /\ 0 < h) as (h & Eh & Hh).
    { exists (r / (4 * M)). split; [field | apply Rdiv_lt_0_compat]; lra. }
    pose proof (eventually_each P W (seq 0 m) _
      (fun k _ => first_order P W W_bounded (c k) h Hh)) as Hall.
    destruct (frequently_with P W (frequently_with P W HPhi Hall)
      (eventually_near P W W_bounded (r / 2) ltac:(lra))
      (r / 2) ltac:(lra)) as (s & Q & [Hs Hclose] & [? Hmiss] & Hnear).
    destruct (Hcorrect Q (2 * h * s) (fun k => predicted P W s (c k))) as (u & Hu & Hzero);
      [nra | nra | easy | |].
    { intros k Hk. specialize (Hmiss k ltac:(apply in_seq; lia)). lra. }
    exists s, (corrected u Q). repeat split; auto using Rminus_diag_uniq; try lra.
    apply (near_weaken _ _ _ _ (corrected_near M Hmix _ _ _ _ _ Hu Hclose)). nra.
  Qed.
End Correction.
