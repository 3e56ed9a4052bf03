(** Polynomials with rational coefficients, over one common denominator. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Horner.

(** The divisor counts as 1 unless it is positive. *)
Record poly := Over { numerator : horner; divisor : bigZ }.

Definition denominator p := at_least_one (divisor p).
Definition value env p := eval env (numerator p) / real (denominator p).

Definition zero := Over (Const 0) 1.
Definition one := Over (Const 1) 1.
Definition variable r := let reply := N.of_nat r in fun i => Over (atom (Var reply i)) 1.

Definition add p q :=
  if is_null (numerator p) then q else if is_null (numerator q) then p else
  let d := denominator p in let e := denominator q in
  if (d =? e)%bigZ then Over (merge (numerator p) (numerator q)) d else
  let g := BigZ.gcd d e in let k := (e / g)%bigZ in
  Over (merge (scale k (numerator p)) (scale (d / g) (numerator q))) (d * k).

Definition opp p := Over (scale (- (1)) (numerator p)) (divisor p).
Definition sub p q := add p (opp q).

Definition mul p q :=
  Over (multiply (numerator p) (numerator q)) (denominator p * denominator q).

Definition without test p := Over (drop_terms test (numerator p)) (divisor p).

(** Adding costs the length of both sides. So a long sum joins parts of like length: the
    stack has a sum of 2^k terms in place k, or none, like the digits of a binary number. *)
Fixpoint carry p stack :=
  match stack with
  | Some q :: higher => None :: carry (add p q) higher
  | _ => Some p :: tl stack
  end.

Definition add_up :=
  fold_right (fun part sum => match part with Some p => add p sum | None => sum end) zero.

Definition total (l : list poly) := add_up (fold_right carry [] l).
Definition product (l : list poly) := fold_right mul one l.

Lemma denominator_positive p : 0 < real (denominator p).
Proof. apply at_least_one_positive. Qed.

Section Values.
  Variable env : symbol -> R.

  Lemma value_over h d : 0 < real d -> value env (Over h d) = eval env h / real d.
  Proof. intros. unfold value, denominator. now rewrite at_least_one_id. Qed.

  Lemma value_whole h : value env (Over h 1) = eval env h.
  Proof. rewrite value_over; rewrite real_1; lra. Qed.

  Lemma value_zero : value env zero = 0.
  Proof. unfold zero. rewrite value_whole. apply real_0. Qed.

  Lemma value_one : value env one = 1.
  Proof. unfold one. rewrite value_whole. apply real_1. Qed.

  Lemma value_null p : is_null (numerator p) = true -> value env p = 0.
  Proof. intros H. unfold value. rewrite (is_null_sound _ _ H). apply Rmult_0_l. Qed.

  Lemma value_add p q : value env (add p q) = value env p + value env q.
  Proof.
    unfold add. pose proof (denominator_positive p) as Hd.
    pose proof (denominator_positive q) as He.
    destruct (is_null (numerator p)) eqn:Hp. { rewrite (value_null p Hp). lra. }
    destruct (is_null (numerator q)) eqn:Hq. { rewrite (value_null q Hq). lra. }
    unfold value at 2 3. destruct (_ =? _)%bigZ eqn:H.
    - apply real_eqb in H. rewrite value_over, eval_merge, H by easy. unfold Rdiv. lra.
    - destruct (real_gcd _ (denominator q) Hd) as (Hg & Ed & Ee).
      rewrite value_over, eval_merge, !eval_scale; rewrite real_mul; [|nra].
      rewrite Ed, Ee in *. field. repeat split; nra.
  Qed.

  Lemma value_total_nil : value env (total []) = 0.
  Proof. apply value_zero. Qed.

  Lemma value_total p l : value env (total (p :: l)) = value env p + value env (total l).
  Proof.
    unfold total. cbn [fold_right]. generalize (fold_right carry [] l). intro stack.
    revert p.
    induction stack as [|[q|] stack IH]; intro p; cbn [carry tl add_up fold_right];
      rewrite ?IH, !value_add; fold add_up; lra.
  Qed.

  Lemma value_opp p : value env (opp p) = - value env p.
  Proof. unfold value, denominator, Rdiv. simpl. rewrite eval_scale. to_reals. lra. Qed.

  Lemma value_sub p q : value env (sub p q) = value env p - value env q.
  Proof. unfold sub. now rewrite value_add, value_opp. Qed.

  Lemma value_mul p q : value env (mul p q) = value env p * value env q.
  Proof.
    pose proof (denominator_positive p). pose proof (denominator_positive q).
    unfold mul. rewrite value_over, eval_multiply; rewrite real_mul.
    - unfold value. field. lra.
    - now apply Rmult_lt_0_compat.
  Qed.

  Lemma value_without test p :
    value env (without test p) = value (fun s => if test s then 0 else env s) p.
  Proof. unfold value. simpl. now rewrite eval_drop_terms. Qed.
End Values.

Global Opaque zero one add opp sub mul total.

(** How the exporter writes a polynomial: each term in front of the others. *)
Definition null := Const 0.
Definition monomial := fold_right (fun s => multiply (atom s)) (Const 1).
Definition term a m rest := merge (scale a m) rest.
