(** All partial slopes of a polynomial in one pass, for use along many directions. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Calculus.

(** The slots that a direction moves, each with its scalar. *)
Definition direction := list (N * poly).

Section Gradients.
  (** Only the free slots move. *)
  Variables (there : place) (free : N -> bool).
  Let is_fixed := uses_only (fun i => negb (free i)).

  (** File the terms of the slope of weight * e under their slots. *)
  Fixpoint with_slopes weight e found :=
    match e with
    | Num _ _ => found
    | Slot i => file_under i weight found
    | Add a b => with_slopes weight a (with_slopes weight b found)
    | Mul a b =>
        let found' :=
          if is_fixed a then found else with_slopes (mul weight (expand there b)) a found in
        if is_fixed b then found' else with_slopes (mul weight (expand there a)) b found'
    | Opp a => with_slopes (opp weight) a found
    end.

  Definition gradient e := with_slopes one e Vacant.

  Definition slope_from found (d : direction) := total (
    map (fun '(i, p) => if free i then mul p (total (get [] found i)) else zero) d).

  Definition slopes_along (l : list direction) e :=
    match l with [] => [] | _ => map (slope_from (gradient e)) l end.

  Variable env : symbol -> R.
  Let P := seen env there.

  Definition heading : direction -> point := fold_right
    (fun '(i, p) => step_along (if free i then value env p else 0) (axis i)) origin.

  Lemma heading_bounded d : bounded (heading d).
  Proof.
    induction d as [|[]]; simpl; auto using bounded_origin, bounded_step, bounded_axis.
  Qed.

  Lemma heading_free d : moves_only free (heading d).
  Proof.
    intros j Hj. induction d as [|[i p] d IH]; [easy|]. simpl. unfold step_along, axis.
    destruct (N.eqb_spec j i) as [<-|]; rewrite ?Hj, IH; lra.
  Qed.

  Lemma fixed_slope i e : free i = true -> is_fixed e = true -> slope P (axis i) e = 0.
  Proof.
    intros Hi. unfold is_fixed. induction e as [|j| | |]; simpl; intros H;
      try apply andb_prop in H as []; rewrite ?IHe1, ?IHe2, ?IHe by easy; try lra.
    unfold axis. destruct (N.eqb_spec j i) as [->|]; [now rewrite Hi in H | easy].
  Qed.

  Lemma with_slopes_sound i e : free i = true -> forall weight found,
    value env (total (get [] (with_slopes weight e found) i)) =
    value env weight * slope P (axis i) e + value env (total (get [] found i)).
  Proof.
    intros Hi. induction e as [|j|a IHa b IHb|a IHa b IHb|a IHa]; intros; simpl.
    - lra.
    - unfold file_under, axis. rewrite get_put.
      destruct (N.eqb_spec j i) as [->|]; rewrite ?value_total; lra.
    - rewrite IHa, IHb. lra.
    - generalize (fixed_slope i a Hi) (fixed_slope i b Hi).
      destruct (is_fixed a), (is_fixed b); intros Ha Hb;
        rewrite ?IHb, ?IHa, ?value_mul, ?value_expand, ?Ha, ?Hb by easy; fold P; lra.
    - rewrite IHa, value_opp. lra.
  Qed.

  Lemma value_slope_from e d :
    value env (slope_from (gradient e) d) = slope P (heading d) e.
  Proof.
    unfold slope_from, gradient.
    induction d as [|[i p] d IH]; simpl; [now rewrite value_total_nil, slope_origin|].
    rewrite value_total, IH, slope_linear. destruct (free i) eqn:Hi.
    - rewrite value_mul, with_slopes_sound, value_one by easy.
      change (get [] Vacant i) with (@nil poly). rewrite value_total_nil. lra.
    - rewrite value_zero. lra.
  Qed.

  Lemma slopes_along_iff (Phi : R -> Prop) l e :
    Forall (fun p => Phi (value env p)) (slopes_along l e) <->
    forall d, In d l -> Phi (slope P (heading d) e).
  Proof.
    replace (slopes_along l e) with (map (slope_from (gradient e)) l) by now destruct l.
    rewrite Forall_map, Forall_forall.
    split; intros H d Hd%H; now rewrite value_slope_from in *.
  Qed.
End Gradients.
