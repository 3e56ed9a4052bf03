(** Interval arithmetic in fixed point: the ends are integers, in parts of a unit. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Horner.

Inductive interval := Anything | Between (low high : bigZ).

Definition contains unit I x :=
  match I with
  | Anything => True
  | Between a b => real a <= x * real unit <= real b
  end.

Definition lift (operation : bigZ -> bigZ -> bigZ -> bigZ -> interval) I J :=
  match I, J with
  | Between a b, Between c d => operation a b c d
  | _, _ => Anything
  end.

Definition interval_add := lift (fun a b c d => Between (a + c) (b + d)).

Definition interval_opp I :=
  match I with Between a b => Between (- b) (- a) | _ => Anything end.

Definition shrunk divisor a b := Between (a / divisor) (b / divisor + 1).

Definition interval_mul unit := lift (fun a b c d =>
  let '(p, q, r, s) := (a * c, a * d, b * c, b * d)%bigZ in
  shrunk unit (BigZ.min (BigZ.min p q) (BigZ.min r s))
              (BigZ.max (BigZ.max p q) (BigZ.max r s))).

Definition above_zero I := match I with Between a _ => (0 <? a)%bigZ | _ => false end.

Fixpoint enclose unit (range : symbol -> interval) p :=
  match p with
  | Const a => let x := (a * unit)%bigZ in Between x x
  | Node s r f =>
      interval_add (enclose unit range r)
        (interval_mul unit (range s) (enclose unit range f))
  end.

Lemma shrunk_sound unit divisor a b x : 0 < real divisor ->
  real a <= x * real unit * real divisor <= real b ->
  contains unit (shrunk divisor a b) x.
Proof.
  intros Hd H. pose proof (real_div a _ Hd). pose proof (real_div b _ Hd).
  simpl. to_reals. split; apply (Rmult_le_reg_r _ _ _ Hd); lra.
Qed.

Lemma multiple_between k a b x : a <= x <= b ->
  Rmin (k * a) (k * b) <= k * x <= Rmax (k * a) (k * b).
Proof.
  intros [Ha Hb]. rewrite Rmax_Rle.
  pose proof (Rmin_l (k * a) (k * b)). pose proof (Rmin_r (k * a) (k * b)).
  destruct (Rle_dec 0 k); nra.
Qed.

Lemma product_between a b c d x y : a <= x <= b -> c <= y <= d ->
  Rmin (Rmin (a * c) (a * d)) (Rmin (b * c) (b * d)) <= x * y <=
  Rmax (Rmax (a * c) (a * d)) (Rmax (b * c) (b * d)).
Proof.
  intros Hx Hy.
  generalize (multiple_between a _ _ _ Hy) (multiple_between b _ _ _ Hy)
    (multiple_between y _ _ _ Hx).
  generalize (Rmin (a * c) (a * d)) (Rmin (b * c) (b * d))
    (Rmax (a * c) (a * d)) (Rmax (b * c) (b * d)).
  intros p q r s.
  generalize (Rmin_l p q) (Rmin_r p q) (Rmax_l r s) (Rmax_r r s).
  apply (Rmin_case (y * a)); apply (Rmax_case (y * a)); lra.
Qed.

Section Soundness.
  Variable unit : bigZ.
  Hypothesis unit_positive : 0 < real unit.

  Lemma interval_add_sound I J x y :
    contains unit I x -> contains unit J y -> contains unit (interval_add I J) (x + y).
  Proof. destruct I, J; simpl; auto. to_reals. lra. Qed.

  Lemma interval_opp_sound I x : contains unit I x -> contains unit (interval_opp I) (- x).
  Proof. destruct I; simpl; auto. to_reals. lra. Qed.

  Lemma interval_mul_sound I J x y : contains unit I x -> contains unit J y ->
    contains unit (interval_mul unit I J) (x * y).
  Proof.
    destruct I, J; try easy. intros Hx Hy. apply shrunk_sound; [easy | to_reals].
    pose proof (product_between _ _ _ _ _ _ Hx Hy). lra.
  Qed.

  Lemma above_zero_sound I x : above_zero I = true -> contains unit I x -> 0 < x.
  Proof. destruct I; simpl; [easy|]. intros. to_reals. nra. Qed.

  Lemma enclose_sound range env p : (forall s, contains unit (range s) (env s)) ->
    contains unit (enclose unit range p) (eval env p).
  Proof.
    intros. induction p; simpl; [to_reals; lra|].
    auto using interval_add_sound, interval_mul_sound.
  Qed.
End Soundness.
