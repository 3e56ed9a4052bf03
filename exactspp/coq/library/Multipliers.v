(** The KKT conditions at a minimum whose constraints have independent gradients. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Corrections.

(** P minimises f among the points that differ from it only in the free slots, and meet
    m constraints c. Direction j changes constraint j, and to first order no other. *)
Record is_regular_minimum P f (free : N -> bool) m kind c (D : nat -> point) : Prop := {
  kinds_weak : forall k, (k < m)%nat -> is_weak (kind k) = true;
  is_feasible : forall k, (k < m)%nat -> relates (kind k) (interpret P (c k));
  is_least : forall Q, (forall i, free i = false -> Q i = P i) ->
    (forall k, (k < m)%nat -> relates (kind k) (interpret Q (c k))) ->
    interpret P f <= interpret Q f;
  duals_bounded : forall j, bounded (D j);
  duals_free : forall j, moves_only free (D j);
  are_dual : forall j k, (j < m)%nat -> (k < m)%nat -> slope P (D j) (c k) = delta k j
}.

Definition multiplier P f (D : nat -> point) j := slope P (D j) f.

Section Multipliers.
  Context {P f free m kind c D} (regular : is_regular_minimum P f free m kind c D).
  Let within_reach (Q : point) := forall i, free i = false -> Q i = P i.

  Lemma linearised W : bounded W -> moves_only free W ->
    (forall k, (k < m)%nat -> 0 < interpret P (c k) \/
      relates (kind k) (slope P W (c k))) ->
    0 <= slope P W f.
  Proof.
    destruct regular as [Hweak Hfeasible Hleast Hbounded' Hfree' dual].
    intros Hbounded Hfree Hslopes. apply no_descent; [easy|].
    assert (Hreach : frequently P W (fun _ Q => within_reach Q)).
    { apply (frequently_implies _ _ (frequently_straight P W)). intros s Q _ -> i Hi.
      unfold step_along. rewrite (Hfree i Hi). lra. }
    apply (frequently_corrected P W Hbounded m c D Hbounded' dual) in Hreach.
    2: { intros _ Q u HQ i Hi. unfold corrected, step_along.
         rewrite mix_outside, HQ by (easy || now intro; apply Hfree'). lra. }
    assert (Hslack : eventually P W (fun _ Q => forall k, In k (seq 0 m) ->
                       0 < interpret P (c k) -> 0 < interpret Q (c k))).
    { apply eventually_each. intros k _. destruct (Rlt_dec 0 (interpret P (c k))) as [H|].
      - now apply (eventually_implies _ _ (stays_positive _ _ Hbounded _ H)).
      - now apply always. }
    apply (frequently_implies _ _ (frequently_with _ _ Hreach Hslack)).
    intros s Q Hs [[HQ Hexact] Hpositive]. apply Hleast; [easy|]. intros k Hk.
    destruct (Hslopes k Hk) as [H|]; [|rewrite Hexact by easy; apply weak_sum; auto].
    generalize (Hpositive k ltac:(apply in_seq; lia) H) (Hfeasible k Hk).
    destruct (kind k); simpl; lra.
  Qed.

  (** A direction that may also be reversed has no slope. *)
  Lemma linearised_line W : bounded W -> moves_only free W ->
    (forall k, (k < m)%nat -> 0 < interpret P (c k) \/ slope P W (c k) = 0) ->
    slope P W f = 0.
  Proof.
    pose proof (kinds_weak _ _ _ _ _ _ _ regular).
    intros ? ? Hslopes. assert (Hline : forall t, 0 <= slope P (step_along t W origin) f).
    { intro t.
      apply linearised;
        [auto using bounded_step, bounded_origin | now apply step_moves_only |].
      intros k Hk. rewrite slope_linear, slope_origin.
      destruct (Hslopes k Hk) as [| ->]; [now left | right].
      rewrite Rmult_0_r, Rplus_0_r. auto using weak_zero. }
    generalize (Hline 1) (Hline (-1)). rewrite !slope_linear, slope_origin. lra.
  Qed.

  Theorem multiplier_nonnegative j :
    (j < m)%nat -> kind j = Nonnegative -> 0 <= multiplier P f D j.
  Proof.
    destruct regular as [Hweak Hfeasible Hleast Hbounded' Hfree' dual].
    intros Hj Hkind. apply linearised; auto. intros k Hk. right. rewrite dual by easy.
    unfold delta.
    destruct (Nat.eqb_spec j k) as [<-|];
      [rewrite Hkind; simpl; lra | auto using weak_zero].
  Qed.

  Theorem complementary j : (j < m)%nat -> multiplier P f D j * interpret P (c j) = 0.
  Proof.
    destruct regular as [Hweak Hfeasible Hleast Hbounded' Hfree' dual].
    intros Hj. destruct (Rlt_dec 0 (interpret P (c j))).
    - apply Rmult_eq_0_compat_r, linearised_line; auto. intros k Hk. rewrite dual by easy.
      unfold delta. destruct (Nat.eqb_spec j k) as [<-|]; auto.
    - apply Rmult_eq_0_compat_l. generalize (Hfeasible j Hj) (Hweak j Hj).
      destruct (kind j); simpl; easy || lra.
  Qed.

  Theorem stationary V : bounded V -> moves_only free V ->
    slope P V f = sum_below m (fun j => slope P V (c j) * multiplier P f D j).
  Proof.
    destruct regular as [Hweak Hfeasible Hleast Hbounded' Hfree' dual].
    intros ? ?. pose (u j := slope P V (c j)).
    enough (E : slope P (step_along (-1) (mix m u D) V) f = 0).
    { rewrite slope_linear, slope_mix in E. unfold multiplier, u in *. lra. }
    apply linearised_line; [auto using bounded_step, bounded_mix | |].
    - apply step_moves_only; [|easy]. intros i ?. apply mix_outside. intro.
      now apply Hfree'.
    - intros k Hk. right. rewrite slope_linear, (slope_of_correction _ _ _ _ dual) by easy.
      unfold u. lra.
  Qed.
End Multipliers.
