(** Facts: the numbered equalities and inequalities that a refutation starts from. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Signs.

Definition fact := (relation * poly)%type.
Definition is_true_in env (f : fact) := relates (fst f) (value env (snd f)).

(** The equalities and the inequalities, by their numbers. A strict one is marked. *)
Record facts := Facts {
  zero_count : N;
  zeros : table poly;
  bound_count : N;
  bounds : table (bool * poly)
}.

Definition no_facts := Facts 0 Vacant 0 Vacant.

Definition zero_number known := get zero (zeros known).
Definition bound_number known := get (false, zero) (bounds known).

Definition bound_holds env (b : bool * poly) :=
  if fst b then 0 < value env (snd b) else 0 <= value env (snd b).

Definition hold env known :=
  (forall j, value env (zero_number known j) = 0) /\
  (forall j, bound_holds env (bound_number known j)).

(** Each fact is reduced as it gets its number. *)
Definition with_fact K (known : facts) (f : fact) :=
  let p := reduce (equations K) (snd f) in
  let (m, zeros, n, bounds) := known in
  match fst f with
  | Zero => Facts (N.succ m) (put m p zeros) n bounds
  | Nonnegative => Facts m zeros (N.succ n) (put n (false, p) bounds)
  | Positive => Facts m zeros (N.succ n) (put n (true, p) bounds)
  | Nonzero => known
  end.

Definition learn K known (more : list fact) := fold_left (with_fact K) more known.

Definition given K := learn K no_facts.

Section Holding.
  Variables (K : constants) (env : symbol -> R).
  Hypothesis Hfits : fits K env.

  Lemma zero_number_holds known j : hold env known -> value env (zero_number known j) = 0.
  Proof. intros H. apply H. Qed.

  Lemma bound_number_holds known j :
    hold env known -> bound_holds env (bound_number known j).
  Proof. intros H. apply H. Qed.

  Lemma learn_holds known more :
    hold env known -> Forall (is_true_in env) more -> hold env (learn K known more).
  Proof.
    intros Hknown H. revert known Hknown.
    induction H as [|[r p] more Hp _ IH]; [easy|]. intros [] [? ?]. apply IH.
    unfold is_true_in in Hp. rewrite <- (reduced K env Hfits) in Hp.
    destruct r; split; try assumption.
    - now apply (put_keeps (fun q => value env q = 0)).
    - apply put_keeps; [now apply Rge_le | easy].
    - now apply put_keeps.
  Qed.

  Lemma given_holds more : Forall (is_true_in env) more -> hold env (given K more).
  Proof.
    apply learn_holds. split; intro; [|apply Req_le, eq_sym]; apply value_zero.
  Qed.

  (** The two cases of a split. *)
  Definition if_negative known q := learn K known [(Positive, opp q)].
  Definition if_nonnegative known q := learn K known [(Nonnegative, q)].

  Lemma cases_hold known q :
    hold env known -> hold env (if_negative known q) \/ hold env (if_nonnegative known q).
  Proof.
    intros H. destruct (Rlt_le_dec (value env q) 0); [left | right];
      apply (learn_holds _ _ H), Forall_cons, Forall_nil;
      unfold is_true_in; simpl; rewrite ?value_opp; lra.
  Qed.
End Holding.
