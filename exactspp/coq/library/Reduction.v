(** Reducing: subtract multiples of the constants' equations, which changes no value. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Polynomials.

Fixpoint map_scalars (f : horner -> horner) p :=
  match p with
  | Node (Var r i) rest factor => node (Var r i) (map_scalars f rest) (map_scalars f factor)
  | _ => f p
  end.

Lemma eval_map_scalars env f p :
  (forall q, eval env (f q) = eval env q) -> eval env (map_scalars f p) = eval env p.
Proof.
  intros H. induction p as [|[] r IHr g IHg]; try apply H.
  simpl. now rewrite eval_node, IHr, IHg.
Qed.

Fixpoint leading p := match p with Const a => a | Node _ _ f => leading f end.

(** * An enclosed point: drop each scalar that is a multiple of one equation *)

Definition drop_multiple equations p :=
  let a := leading p in
  if existsb (fun e => let b := leading e in proportional b p a e &&& (0 <? b * b)%bigZ)
       equations
  then Const 0 else p.

Lemma eval_drop_multiple env equations p : (forall e, In e equations -> eval env e = 0) ->
  eval env (drop_multiple equations p) = eval env p.
Proof.
  intros Hzero. unfold drop_multiple. destruct (existsb _ _) eqn:H; [|easy].
  apply existsb_exists in H as (e & He%Hzero & [H%(proportional_sound env) ?]%andb_prop).
  simpl. to_reals. rewrite He, Rmult_0_r in H. apply Rmult_integral in H as [|]; nra.
Qed.

(** * A number field: take the remainder *)

Fixpoint constant_degree p :=
  match p with
  | Const _ => O
  | Node (Con _) _ f => S (constant_degree f)
  | Node _ r f => Nat.max (constant_degree r) (constant_degree f)
  end.

Fixpoint coefficient n p :=
  match n, p with
  | O, Const a => a
  | S m, Node _ _ f => coefficient m f
  | _, _ => 0%bigZ
  end.

Fixpoint remainder e p :=
  match p with
  | Const _ => p
  | Node s r f =>
      let q := node s r (remainder e f) in
      merge q (scale (- (coefficient (constant_degree e) q / leading e)) e)
  end.

Lemma eval_remainder env e p : eval env e = 0 -> eval env (remainder e p) = eval env p.
Proof.
  intros He. induction p as [|s r _ f IH]; simpl; [easy|].
  rewrite eval_merge, eval_scale, eval_node, IH, He. lra.
Qed.

Fixpoint content g p :=
  match p with Const a => BigZ.gcd a g | Node _ r f => content (content g f) r end.

Definition lowest_terms p :=
  let g := content (denominator p) (numerator p) in
  let h := map_coefficients (fun a => a / g)%bigZ (numerator p) in
  let d := (denominator p / g)%bigZ in
  if (0 <? d)%bigZ && (d * g =? denominator p)%bigZ && proportional g h 1 (numerator p)
  then Over h d else p.

Lemma value_lowest_terms env p : value env (lowest_terms p) = value env p.
Proof.
  unfold lowest_terms. destruct (_ && _) eqn:H; [|easy].
  apply three_checks in H as (Hd & Hg & H%(proportional_sound env)). to_reals.
  pose proof (denominator_positive p). rewrite real_1, Rmult_1_l in H.
  rewrite value_over by easy. unfold value.
  rewrite <- H, <- Hg in *. field. split; nra.
Qed.

(** Both parts of the fraction are scaled first, so that each division is exact. *)
Definition modulo e p :=
  let steps := (S (constant_degree (numerator p)) - constant_degree e)%nat in
  if (steps =? 0)%nat then p else
  let k := at_least_one (BigZ.abs (leading e) ^ BigZ.of_Z (Z.of_nat steps)) in
  lowest_terms (Over (map_scalars (remainder e) (scale k (numerator p)))
    (k * denominator p)).

Lemma value_modulo env e p : eval env e = 0 -> value env (modulo e p) = value env p.
Proof.
  intros He. unfold modulo. destruct (_ =? _)%nat; [easy|].
  set (k := at_least_one _). assert (0 < real k) by apply at_least_one_positive.
  pose proof (denominator_positive p).
  rewrite value_lowest_terms, value_over, eval_map_scalars, eval_scale, real_mul.
  - unfold value. field. lra.
  - auto using eval_remainder.
  - rewrite real_mul. now apply Rmult_lt_0_compat.
Qed.

Definition reduce equations p :=
  match equations with
  | [] => p
  | [e] => modulo e p
  | _ => Over (map_scalars (drop_multiple equations) (numerator p)) (divisor p)
  end.

Theorem value_reduce env equations p : (forall e, In e equations -> eval env e = 0) ->
  value env (reduce equations p) = value env p.
Proof.
  intros H. destruct equations as [|e [|]]; [easy | apply value_modulo, H; now left |].
  unfold value. f_equal.
  apply eval_map_scalars. auto using eval_drop_multiple.
Qed.
