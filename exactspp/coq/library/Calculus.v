(** The slope of a polynomial, and that it describes changes nearby. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Expressions.

Fixpoint slope (P W : point) e :=
  match e with
  | Num _ _ => 0
  | Slot i => W i
  | Add a b => slope P W a + slope P W b
  | Mul a b => slope P W a * interpret P b + slope P W b * interpret P a
  | Opp a => - slope P W a
  end.

(** Most terms have no slope along a given direction, and then need no expanding. *)
Definition times_expanded p there e :=
  if is_null (numerator p) then zero else mul p (expand there e).

Fixpoint along (there direction : place) e :=
  match e with
  | Num _ _ => zero
  | Slot i => direction i
  | Add a b => add (along there direction a) (along there direction b)
  | Mul a b => add (times_expanded (along there direction a) there b)
                   (times_expanded (along there direction b) there a)
  | Opp a => opp (along there direction a)
  end.

Lemma value_times_expanded env p there e :
  value env (times_expanded p there e) = value env p * interpret (seen env there) e.
Proof.
  unfold times_expanded. destruct (is_null _) eqn:H; [|now rewrite value_mul, value_expand].
  rewrite value_zero, (value_null _ _ H). lra.
Qed.

Lemma value_along env there direction e :
  value env (along there direction e) = slope (seen env there) (seen env direction) e.
Proof.
  induction e; simpl; rewrite ?value_add, ?value_times_expanded, ?value_opp, ?value_zero;
    easy || congruence.
Qed.

(** * Directions *)

(** k * V + W *)
Definition step_along k (V W : point) : point := fun i => k * V i + W i.
Definition axis j : point := fun i => if (i =? j)%N then 1 else 0.
Definition axis_place j : place := fun i => if (i =? j)%N then one else zero.
Definition bounded (W : point) := exists M, forall i, Rabs (W i) <= M.

Lemma axis_seen env j : seen env (axis_place j) = axis j.
Proof.
  extensionality i. unfold seen, axis, axis_place.
  destruct (i =? j)%N; [apply value_one | apply value_zero].
Qed.

Lemma slope_linear P k V W e : slope P (step_along k V W) e = k * slope P V e + slope P W e.
Proof. induction e; simpl; rewrite ?IHe1, ?IHe2, ?IHe; easy || lra. Qed.

Lemma slope_origin P e : slope P origin e = 0.
Proof. induction e; simpl; rewrite ?IHe1, ?IHe2, ?IHe; easy || lra. Qed.

Definition moves_only (free : N -> bool) (W : point) :=
  forall i, free i = false -> W i = 0.

Lemma step_moves_only free k V W :
  moves_only free V -> moves_only free W -> moves_only free (step_along k V W).
Proof. intros HV HW i H. unfold step_along. rewrite (HV i H), (HW i H). lra. Qed.

Lemma bounded_step k V W : bounded V -> bounded W -> bounded (step_along k V W).
Proof.
  intros [M HV] [N HW]. exists (Rabs k * M + N). intro i.
  apply abs_add_le, HW. apply abs_mul_le, HV. apply Rle_refl.
Qed.

Lemma bounded_if_it_ends n (W : point) : (forall i, (n <= i)%N -> W i = 0) -> bounded W.
Proof.
  assert (exists M, 0 <= M /\ forall i, (i < n)%N -> Rabs (W i) <= M) as (M & ? & HM).
  { induction n as [|n (M & ? & IH)] using N.peano_ind; [exists 0; split; [lra | lia]|].
    exists (Rabs (W n) + M). pose proof (Rabs_pos (W n)). split; [lra|].
    intros i [?%IH | ->]%N.lt_succ_r%N.le_lteq; lra. }
  intros Hends. exists M. intro i.
  destruct (N.le_gt_cases n i) as [->%Hends|]; [now rewrite Rabs_R0 | auto].
Qed.

Lemma bounded_origin : bounded origin.
Proof. now apply (bounded_if_it_ends 0). Qed.

Lemma bounded_axis j : bounded (axis j).
Proof.
  apply (bounded_if_it_ends (N.succ j)). intros i ?. unfold axis.
  destruct (N.eqb_spec i j); [lia | easy].
Qed.

(** * Estimates near a point *)

Section Near.
  Variable P : point.

  Lemma changes_little e :
    exists C, forall Q Q' d, near 1 Q P -> near 1 Q' P -> near d Q Q' ->
    Rabs (interpret Q e - interpret Q' e) <= C * d.
  Proof.
    pose proof (near_refl 1 P Rle_0_1) as HP.
    induction e as [| i | a [A Ha] b [B Hb] | a [A Ha] b [B Hb] | a [A Ha]]; simpl.
    - exists 0. intros. apply abs_le_iff. lra.
    - exists 1. intros Q Q' d _ _ H. rewrite Rmult_1_l. apply H.
    - exists (A + B). intros Q Q' d HQ HQ' Hd.
      apply (abs_le_eq _ _ _ _
        (abs_add_le _ _ _ _ (Ha _ _ _ HQ HQ' Hd) (Hb _ _ _ HQ HQ' Hd)));
        lra.
    - exists (A * (B + Rabs (interpret P b)) + B * (A + Rabs (interpret P a))).
      intros Q Q' d HQ HQ' Hd.
      pose proof (abs_add_le _ (interpret P b) _ _ (Hb _ _ _ HQ HP HQ) (Rle_refl _)) as Hb'.
      pose proof (abs_add_le _ (interpret P a) _ _ (Ha _ _ _ HQ' HP HQ') (Rle_refl _))
        as Ha'.
      apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _
        (abs_mul_le _ _ _ _ (Ha _ _ _ HQ HQ' Hd) Hb')
        (abs_mul_le _ _ _ _ (Hb _ _ _ HQ HQ' Hd) Ha'))); lra.
    - exists A. intros Q Q' d HQ HQ' Hd. rewrite <- Rabs_Ropp.
      apply (abs_le_eq _ _ _ _ (Ha _ _ _ HQ HQ' Hd)); lra.
  Qed.

  Definition slope_error Q Q' e :=
    interpret Q e - interpret Q' e - slope P (step_along (-1) Q' Q) e.

  (** Between any two points near P, the slope at P is right to first order. *)
  Theorem slope_error_small e : exists C, forall Q Q' r d,
    r <= 1 -> near r Q P -> near r Q' P -> near d Q Q' ->
    Rabs (slope_error Q Q' e) <= C * r * d.
  Proof.
    pose proof (near_refl 1 P Rle_0_1) as HP. unfold slope_error.
    induction e as [| i | a [A Ha] b [B Hb] | a [A Ha] b [B Hb] | a [A Ha]]; simpl.
    1, 2: exists 0; intros; unfold step_along; apply abs_le_iff; lra.
    - exists (A + B). intros Q Q' r d Hr HQ HQ' Hd.
      apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _
        (Ha _ _ _ _ Hr HQ HQ' Hd) (Hb _ _ _ _ Hr HQ HQ' Hd))); lra.
    - destruct (changes_little a) as [A' Ha'], (changes_little b) as [B' Hb'].
      exists (A * Rabs (interpret P b) + B * Rabs (interpret P a) + 2 * A' * B').
      intros Q Q' r d Hr HQ HQ' Hd.
      pose proof (near_weaken _ _ _ _ HQ Hr) as H1.
      pose proof (near_weaken _ _ _ _ HQ' Hr) as H1'.
      pose proof (abs_add_le _ _ _ _
        (abs_mul_le _ (interpret P b) _ _ (Ha _ _ _ _ Hr HQ HQ' Hd) (Rle_refl _))
        (abs_mul_le _ (interpret P a) _ _ (Hb _ _ _ _ Hr HQ HQ' Hd) (Rle_refl _))) as Hown.
      pose proof (abs_add_le _ _ _ _
        (abs_mul_le _ _ _ _ (Ha' _ _ _ H1 H1' Hd) (Hb' _ _ _ H1 HP HQ))
        (abs_mul_le _ _ _ _ (Hb' _ _ _ H1 H1' Hd) (Ha' _ _ _ H1' HP HQ'))) as Hcross.
      apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _ Hown Hcross)); lra.
    - exists A. intros Q Q' r d Hr HQ HQ' Hd. rewrite <- Rabs_Ropp.
      apply (abs_le_eq _ _ _ _ (Ha _ _ _ _ Hr HQ HQ' Hd)); lra.
  Qed.
End Near.
