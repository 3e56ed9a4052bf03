(** Refutations: identities and splits which show that some facts cannot all hold. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Definite Facts.

Record block := Block { factors : list N; basis : list poly; matrix : gram }.

(** The commonest block: a positive scalar times a product of inequalities. *)
Definition Multiple factors p := Block factors [one] (Gram [(p, [])] 1 0).

(** A multiplier has the number of its equality. The constants' equations come last. *)
Record terms := Terms { blocks : list block; multipliers : list (N * poly) }.

Inductive refutation :=
  | Identity (positive : list N) (rest : terms)
  | Split (q : poly) (negative nonnegative : refutation).

(** A step proves one fact, q >= 0 or q > 0, by refuting its denial. So it is a split of
    which one case is that refutation, and the other is all that follows. *)
Inductive step := Weak (q : poly) (by_ : refutation) | Strict (q : poly) (by_ : refutation).

Definition as_split {A} (split : poly -> A -> A -> A) (closed : refutation -> A) it next :=
  match it with
  | Weak q r => split q (closed r) next
  | Strict q r => split (opp q) next (closed r)
  end.

Definition Steps steps last := fold_right (as_split Split (fun r => r)) last steps.

Fixpoint combination (weights l : list poly) :=
  match weights, l with
  | a :: weights', p :: l' => add (mul a p) (combination weights' l')
  | _, _ => zero
  end.

Fixpoint quadratic (T : upper poly) basis :=
  match T with
  | [] => zero
  | (a, row) :: rest =>
      let b := hd zero basis in let mixed := combination row (tl basis) in
      add (mul b (add (mul a b) (add mixed mixed))) (quadratic rest (tl basis))
  end.

Definition square b := quadratic (entries (matrix b)) (basis b).
Definition is_square K b := is_definite K (length (basis b)) (matrix b).

Definition bounds_product known numbers :=
  product (map (fun j => snd (bound_number known j)) numbers).

Definition block_term known b := mul (bounds_product known (factors b)) (square b).

Definition equality_number K known j :=
  if (j <? zero_count known)%N then zero_number known j
  else nth (N.to_nat (j - zero_count known)) (written K) zero.

Definition multiples K known :=
  map (fun m : N * poly => mul (snd m) (equality_number K known (fst m))).

Definition sum_of K known t :=
  add (total (map (block_term known) (blocks t)))
      (total (multiples K known (multipliers t))).

(** Whether the terms cancel a polynomial, and their matrices are definite. *)
Definition cancel K known p t :=
  forallb (is_square K) (blocks t) && vanishes K (add p (sum_of K known t)).

Fixpoint refutes K known r :=
  match r with
  | Identity positive t =>
      forallb (fun j => fst (bound_number known j)) positive &&
      cancel K known (bounds_product known positive) t
  | Split q negative nonnegative =>
      refutes K (if_negative K known q) negative &&
      refutes K (if_nonnegative K known q) nonnegative
  end.

Section Soundness.
  Variables (K : constants) (env : symbol -> R).
  Hypothesis Hfits : fits K env.

  Definition values l : vector := fun i => value env (nth i l zero).

  Lemma rest_of_values l : rest_of (values l) = values (tl l).
  Proof. extensionality i. now destruct l, i. Qed.

  Lemma value_combination row : forall l,
    value env (combination row l) = dot (value env) row (values l).
  Proof.
    induction row as [|a row IH]; intro l; simpl; [apply value_zero|].
    rewrite rest_of_values, <- IH. destruct l; [|now rewrite value_add, value_mul].
    unfold values. destruct row; simpl; rewrite value_zero; lra.
  Qed.

  Lemma value_quadratic T : forall l,
    value env (quadratic T l) = form (value env) T (values l).
  Proof.
    induction T as [|[a row] T IH]; intro l; simpl; [apply value_zero|].
    rewrite value_add, value_mul, !value_add, value_mul.
    rewrite rest_of_values, IH, value_combination.
    unfold values at 4 5. destruct l; simpl; lra.
  Qed.

  (** A square is not negative, and is zero only where its whole basis is. *)
  Lemma square_sound b : is_square K b = true ->
    0 <= value env (square b) /\
    (value env (square b) = 0 -> forall i, values (basis b) i = 0).
  Proof.
    assert (Hend : forall i, (length (basis b) <= i)%nat -> values (basis b) i = 0).
    { intros. unfold values. rewrite nth_overflow by easy. apply value_zero. }
    intros (least & Hleast & H)%(is_definite_sound _ _ _ _ _ Hfits Hend).
    unfold square. rewrite value_quadratic.
    pose proof (squares_nonnegative (length (basis b)) (values (basis b))).
    split; [nra|]. intros Hzero i. pose proof (square_small _ _ Hend i).
    assert (squares (length (basis b)) (values (basis b)) = 0) by nra. nra.
  Qed.

  Lemma combination_of_zeros l : Forall (fun p => value env p = 0) l ->
    forall weights, value env (combination weights l) = 0.
  Proof.
    induction 1 as [|p l Hp _ IH]; intros [|]; try apply value_zero.
    simpl. rewrite value_add, value_mul, Hp, IH. lra.
  Qed.

  Section Known.
    Variable known : facts.
    Hypothesis Hknown : hold env known.

    Lemma product_nonnegative numbers : 0 <= value env (bounds_product known numbers).
    Proof.
      unfold bounds_product. induction numbers as [|j]; simpl; [rewrite value_one; lra|].
      rewrite value_mul. apply Rmult_le_pos; [|easy].
      generalize (bound_number_holds _ _ j Hknown). unfold bound_holds.
      destruct (fst _); lra.
    Qed.

    Lemma product_positive numbers :
      forallb (fun j => fst (bound_number known j)) numbers = true ->
      0 < value env (bounds_product known numbers).
    Proof.
      unfold bounds_product. induction numbers as [|j]; simpl; [rewrite value_one; lra|].
      intros [Hj ?]%andb_prop. rewrite value_mul. apply Rmult_lt_0_compat; auto.
      generalize (bound_number_holds _ _ j Hknown). unfold bound_holds. now rewrite Hj.
    Qed.

    Lemma blocks_nonnegative l (sum := value env (total (map (block_term known) l))) :
      forallb (is_square K) l = true ->
      0 <= sum /\ (sum = 0 -> forall b, In b l -> value env (block_term known b) = 0).
    Proof.
      subst sum.
      induction l as [|b l IH]; simpl; [rewrite value_total_nil; split; [lra | easy]|].
      intros [[Hb _]%square_sound [? Hrest]%IH]%andb_prop. rewrite value_total.
      assert (0 <= value env (block_term known b)).
      { unfold block_term. rewrite value_mul.
        auto using Rmult_le_pos, product_nonnegative. }
      split; [lra|]. intros ? b' [<- | ?]; [|apply Hrest]; easy || lra.
    Qed.

    Lemma multiples_vanish l : value env (total (multiples K known l)) = 0.
    Proof.
      induction l as [|[j p] l IH]; [apply value_total_nil|]. simpl.
      rewrite value_total, value_mul, IH, Rplus_0_r. apply Rmult_eq_0_compat_l.
      unfold equality_number. destruct (_ <? _)%N; [apply Hknown|].
      apply Forall_nth_default, value_zero. apply Forall_forall. intros e He.
      apply Rmult_eq_0_compat_r, Hfits, in_map, He.
    Qed.

    (** Nothing in the sum is negative, so all of it is zero. *)
    Lemma cancel_sound p t : cancel K known p t = true -> 0 <= value env p ->
      value env p = 0 /\ forall b, In b (blocks t) -> value env (block_term known b) = 0.
    Proof.
      intros [[Hsum Hblocks]%blocks_nonnegative H%(vanishes_sound _ _ Hfits)]%andb_prop ?.
      unfold sum_of in H. rewrite !value_add, multiples_vanish in H.
      split; [|apply Hblocks]; lra.
    Qed.
  End Known.

  Theorem refutes_sound r : forall known, refutes K known r = true -> ~ hold env known.
  Proof.
    induction r as [positive t | q r IH r' IH']; simpl;
      intros known [H H']%andb_prop Hknown.
    - apply (product_positive _ Hknown) in H. apply (cancel_sound _ Hknown) in H'; lra.
    - destruct (cases_hold K env Hfits known q Hknown); [eapply IH | eapply IH']; eauto.
  Qed.

  (** The ways in which a fact could fail, in the order that landing proofs take. *)
  Definition denials (f : fact) : list fact :=
    let (r, p) := f in
    match r with
    | Zero => [(Positive, opp p); (Positive, p)]
    | Nonnegative => [(Positive, opp p)]
    | Positive => [(Nonnegative, opp p)]
    | Nonzero => [(Zero, p)]
    end.

  Fixpoint refute_each known (cases : list fact) proofs :=
    match cases, proofs with
    | [], _ => true
    | f :: cases', r :: proofs' =>
        refutes K (learn K known [f]) r && refute_each known cases' proofs'
    | _, [] => false
    end.

  Definition implies_all known goals := refute_each known (flat_map denials goals).

  Lemma refute_each_sound known cases : hold env known -> forall proofs,
    refute_each known cases proofs = true -> Forall (fun f => ~ is_true_in env f) cases.
  Proof.
    intros Hknown. induction cases as [|f cases IH]; intros [|r proofs]; try easy.
    intros [H%refutes_sound ?]%andb_prop. constructor; eauto using learn_holds.
  Qed.

  Theorem implies_all_sound known goals proofs : implies_all known goals proofs = true ->
    hold env known -> Forall (is_true_in env) goals.
  Proof.
    intros H Hknown. apply (refute_each_sound _ _ Hknown), Forall_flat_map in H.
    revert H. apply Forall_impl. intros [[] p] H.
    1: generalize (Forall_inv (Forall_inv_tail H)).
    all: generalize (Forall_inv H); unfold is_true_in; simpl; rewrite ?value_opp; lra.
  Qed.
End Soundness.
