(** The operations abs, max and min. Each is a number t at which two gaps are not
    negative, and one of them is zero. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Definitions.

Definition interval_max := lift (fun a b c d => Between (BigZ.max a c) (BigZ.max b d)).

Lemma interval_max_sound unit I J x y : 0 < real unit ->
  contains unit I x -> contains unit J y -> contains unit (interval_max I J) (Rmax x y).
Proof.
  intros ?. destruct I, J; try easy. simpl. push_real.
  rewrite (Rmult_comm (Rmax _ _)), <- RmaxRmult, !(Rmult_comm (real unit)) by lra.
  intros [] []. split; apply Rmax_lub; apply Rmax_Rle; auto.
Qed.

Section Extremum.
  Variables (f : R -> R -> R) (g h : expr -> expr -> expr -> expr).

  Hypothesis gaps_fix_it : forall P t a b
    (u := interpret P (g t a b)) (v := interpret P (h t a b)),
    interpret P t = f (interpret P a) (interpret P b) <-> u >= 0 /\ v >= 0 /\
    (u = 0 \/ v = 0).

  Let signs t a b := [(Nonnegative, g t a b); (Nonnegative, h t a b)].
  Let ways t a b := [(Zero, g t a b) :: signs t a b; (Zero, h t a b) :: signs t a b].

  Lemma extremum_facts P t a b : is_result f [] P t a b ->
    satisfies P ((Zero, Mul (g t a b) (h t a b)) :: signs t a b).
  Proof.
    intros [_ (? & ? & ?%Rmult_eq_0_compat)%gaps_fix_it]. unfold signs. now unlist.
  Qed.

  Lemma extremum_ways P t a b :
    Forall (fun way => satisfies P way -> is_result f [] P t a b) (ways t a b).
  Proof.
    unfold ways, signs.
    unlist; intro; (split; [constructor | apply gaps_fix_it]); unlist; auto.
  Qed.

  Lemma extremum_branch P t a b : interpret P (Mul (g t a b) (h t a b)) = 0 ->
    0 < interpret P (Add (g t a b) (h t a b)) -> is_result f [] P t a b.
  Proof.
    simpl. intros ?%Rmult_integral ?. split; [constructor | apply gaps_fix_it; lra].
  Qed.

  Definition extremum interval :=
    Operation f [] (fun t a b => Mul (g t a b) (h t a b)) signs ways
      (fun t a b => Add (g t a b) (h t a b)) (fun _ => interval)
      extremum_facts extremum_ways extremum_branch.
End Extremum.

Definition Maximum : operation.
Proof.
  refine (extremum Rmax (fun t a _ => Sub t a) (fun t _ b => Sub t b) _ interval_max _).
  - abstract (simpl; intros; unfold Rmax; destruct (Rle_dec _ _); lra).
  - exact interval_max_sound.
Defined.

Definition Minimum : operation.
Proof.
  refine (extremum Rmin (fun t a _ => Sub a t) (fun t _ b => Sub b t) _
    (fun I J => interval_opp (interval_max (interval_opp I) (interval_opp J))) _).
  - abstract (simpl; intros; unfold Rmin; destruct (Rle_dec _ _); lra).
  - abstract (intros; rewrite <- (Ropp_involutive (Rmin x y)), Ropp_Rmin;
              auto using interval_max_sound, interval_opp_sound).
Defined.

Lemma interval_abs_sound unit I x : 0 < real unit -> contains unit I x ->
  contains unit (interval_max (Between 0 0) (interval_max I (interval_opp I))) (Rabs x).
Proof.
  intros. replace (Rabs x) with (Rmax 0 (Rmax x (- x))).
  - apply interval_max_sound; auto using interval_max_sound, interval_opp_sound.
    simpl. push_real. lra.
  - unfold Rmax. repeat destruct (Rle_dec _ _); split_Rabs; lra.
Qed.

Definition Absolute : operation.
Proof.
  refine (extremum (fun _ => Rabs) (fun t _ b => Sub t b) (fun t _ b => Add t b) _
    (fun _ J => interval_max (Between 0 0) (interval_max J (interval_opp J))) _).
  - abstract (simpl; intros; split_Rabs; lra).
  - abstract (intros; now apply interval_abs_sound).
Defined.
