(** Short steps from a point in about some direction, and what they do to polynomials. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Calculus.

Definition for_small (Phi : R -> Prop) :=
  exists limit, 0 < limit /\ forall e, 0 < e <= limit -> Phi e.

Lemma small_below limit : 0 < limit -> for_small (fun e => e <= limit).
Proof. now exists limit. Qed.

Lemma small_multiple C limit : 0 < limit -> for_small (fun e => C * e <= limit).
Proof.
  intros. pose proof (Rle_abs C). pose proof (Rabs_pos C).
  exists (limit / (Rabs C + 1)). split; [apply Rdiv_lt_0_compat; lra|]. intros e [? He].
  apply (Rmult_le_compat_l (Rabs C + 1)) in He; [|lra]. field_simplify in He; nra.
Qed.

Lemma small_and {Phi Psi} :
  for_small Phi -> for_small Psi -> for_small (fun e => Phi e /\ Psi e).
Proof.
  intros (a & ? & Ha) (b & ? & Hb). exists (Rmin a b). split; [now apply Rmin_case|].
  pose proof (Rmin_l a b). pose proof (Rmin_r a b). split; [apply Ha | apply Hb]; lra.
Qed.

Lemma small_implies {Phi Psi : R -> Prop} :
  for_small Phi -> (forall e, 0 < e -> Phi e -> Psi e) -> for_small Psi.
Proof.
  intros (a & Hpos & Ha) H. exists a. split; [easy|]. intros e He. apply H, Ha; easy.
Qed.

Lemma small_for_each {A} (l : list A) Phi : (forall a, In a l -> for_small (Phi a)) ->
  for_small (fun e => forall a, In a l -> Phi a e).
Proof.
  induction l as [|a l IH]; simpl; intros H;
    [now apply (small_implies (small_below 1 Rlt_0_1))|].
  apply (small_implies
    (small_and (H a (or_introl eq_refl)) (IH (fun b Hb => H b (or_intror Hb))))).
  intros e _ [] b [<- | ?]; auto.
Qed.

Lemma small_exists {Phi} : for_small Phi -> exists e, 0 < e /\ Phi e.
Proof. intros (e & ? & H). exists e. split; [|apply H]; lra. Qed.

Section Tangents.
  Variables P W : point.

  (** Q is P + s W up to e * s, with a step s of at most e. *)
  Definition close e s Q := 0 < s <= e /\ near (e * s) Q (step_along s W P).

  (** For all steps that are close enough, and for some as close as one likes. *)
  Definition eventually (Phi : R -> point -> Prop) :=
    for_small (fun e => forall s Q, close e s Q -> Phi s Q).

  Definition frequently (Phi : R -> point -> Prop) :=
    forall e, 0 < e -> exists s Q, close e s Q /\ Phi s Q.

  Lemma close_weaken e e' s Q : close e s Q -> e <= e' -> close e' s Q.
  Proof. intros [? H] ?. split; [lra | apply (near_weaken _ _ _ _ H); nra]. Qed.

  Lemma frequently_straight : frequently (fun s Q => Q = step_along s W P).
  Proof.
    intros e ?. exists e, (step_along e W P). repeat split; try apply near_refl; nra.
  Qed.

  Lemma frequently_implies {Phi Psi : R -> point -> Prop} :
    frequently Phi -> (forall s Q, 0 < s -> Phi s Q -> Psi s Q) -> frequently Psi.
  Proof.
    intros H Himplies e (s & Q & Hclose & ?)%H. exists s, Q.
    split; [|apply Himplies]; try apply Hclose; easy.
  Qed.

  Lemma frequently_with {Phi Psi} :
    frequently Phi -> eventually Psi -> frequently (fun s Q => Phi s Q /\ Psi s Q).
  Proof.
    intros HPhi HPsi e He.
    destruct (small_exists (small_and HPsi (small_below e He)))
      as (e' & (s & Q & ? & ?)%HPhi & ? & ?).
    exists s, Q. eauto using close_weaken.
  Qed.

  Lemma eventually_each {A} (l : list A) (Phi : A -> R -> point -> Prop) :
    (forall a, In a l -> eventually (Phi a)) ->
    eventually (fun s Q => forall a, In a l -> Phi a s Q).
  Proof. intros H. apply (small_implies (small_for_each _ _ H)). auto. Qed.

  Lemma eventually_implies {Phi Psi : R -> point -> Prop} :
    eventually Phi -> (forall s Q, 0 < s -> Phi s Q -> Psi s Q) -> eventually Psi.
  Proof.
    intros H Himplies. apply (small_implies H). intros e _ ? s Q Hclose.
    apply Himplies; auto. apply Hclose.
  Qed.

  Lemma always (Phi : R -> point -> Prop) : (forall s Q, Phi s Q) -> eventually Phi.
  Proof. intros. now apply (small_implies (small_below 1 Rlt_0_1)). Qed.

  Hypothesis W_bounded : bounded W.

  Lemma eventually_near r : 0 < r -> eventually (fun _ Q => near r Q P).
  Proof.
    intros Hr. destruct W_bounded as [M HM].
    pose proof (Rle_trans _ _ _ (Rabs_pos _) (HM 0%N)).
    apply (small_implies (small_and (small_below 1 Rlt_0_1) (small_multiple (1 + M) r Hr))).
    intros e _ [] s Q [? HQ] i. assert (Hs : Rabs s <= e) by (apply abs_le_iff; lra).
    apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _ (HQ i) (abs_mul_le _ _ _ _ Hs (HM i)))).
    - unfold step_along. lra.
    - nra.
  Qed.

  Definition predicted s f := interpret P f + s * slope P W f.

  Theorem first_order f h : 0 < h ->
    eventually (fun s Q => Rabs (interpret Q f - predicted s f) <= h * s).
  Proof.
    intros Hh. destruct W_bounded as [M HM]. assert (Hhalf : 0 < h / 2) by lra.
    destruct (changes_little P f) as [A HA], (slope_error_small P f) as [B HB].
    destruct (small_exists
      (small_and (small_below 1 Rlt_0_1) (small_multiple (B * M) _ Hhalf)))
      as (r & Hr & Hr1 & HrB).
    apply (small_implies (small_and (eventually_near r Hr) (small_multiple A _ Hhalf))).
    intros e He [Hnear HeA] s Q Hclose. pose (Q' := step_along s W P).
    pose proof (Hnear _ _ Hclose) as HQ. destruct Hclose as [Hs HQQ'].
    assert (HQ' : near r Q' P) by (apply (Hnear s); split; [easy | apply near_refl; nra]).
    assert (Hstep : near (s * M) Q' P).
    { intro i. replace (Q' i - P i) with (s * W i) by (unfold Q', step_along; lra).
      apply abs_mul_le, HM. apply abs_le_iff. lra. }
    apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _
      (HA _ _ _ (near_weaken _ _ _ _ HQ Hr1) (near_weaken _ _ _ _ HQ' Hr1) HQQ')
      (HB _ _ _ _ Hr1 HQ' (near_refl _ _ (Rlt_le _ _ Hr)) Hstep))).
    - unfold slope_error, predicted, Q'. rewrite !slope_linear. lra.
    - nra.
  Qed.

  Lemma stays_positive f : 0 < interpret P f -> eventually (fun _ Q => 0 < interpret Q f).
  Proof.
    intros H. apply (small_implies (small_and (first_order f 1 Rlt_0_1)
      (small_multiple (1 + Rabs (slope P W f)) (interpret P f / 2) ltac:(lra)))).
    intros e _ [Hfirst ?] s Q Hclose. generalize (Hfirst _ _ Hclose) (proj1 Hclose).
    pose proof (proj1 (abs_le_iff (slope P W f) _) (Rle_refl _)).
    unfold predicted. open_abs. nra.
  Qed.

  Lemma rises f : 0 < slope P W f -> eventually (fun _ Q => interpret P f < interpret Q f).
  Proof.
    intros H. apply (eventually_implies (first_order f (slope P W f / 2) ltac:(lra))).
    intros s Q. unfold predicted. open_abs. nra.
  Qed.

  (** At a minimum, no step that can be taken has a negative slope. *)
  Theorem no_descent f :
    frequently (fun _ Q => interpret P f <= interpret Q f) -> 0 <= slope P W f.
  Proof.
    intros H. apply Rnot_lt_le. intros ?.
    destruct (frequently_with H (rises (Opp f) ltac:(simpl; lra)) 1 Rlt_0_1)
      as (s & Q & _ & HQ).
    simpl in HQ. lra.
  Qed.

End Tangents.
