(** Facts: the numbered equalities and inequalities that a refutation starts from. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Signs.

Definition fact := (relation * poly)%type.
Definition is_true_in env (f : fact) := relates (fst f) (value env (snd f)).

(** An inequality is marked if it is strict. *)
Record facts := Facts { zeros : list poly; bounds : list (bool * poly) }.

Definition no_facts := Facts [] [].

Definition bound_holds env (b : bool * poly) :=
  if fst b then 0 < value env (snd b) else 0 <= value env (snd b).

Definition hold env known :=
  Forall (fun p => value env p = 0) (zeros known) /\
  Forall (bound_holds env) (bounds known).

Definition zero_number known j := nth j (zeros known) zero.
Definition bound_number known j := nth j (bounds known) (false, zero).

Definition sort_fact K (f : fact) known :=
  let p := reduce (equations K) (snd f) in
  match fst f with
  | Zero => Facts (p :: zeros known) (bounds known)
  | Nonnegative => Facts (zeros known) ((false, p) :: bounds known)
  | Positive => Facts (zeros known) ((true, p) :: bounds known)
  | Nonzero => known
  end.

(** Each fact is reduced as it joins its list. *)
Definition learn K known (more : list fact) :=
  let new := fold_right (sort_fact K) no_facts more in
  Facts (zeros known ++ zeros new) (bounds known ++ bounds new).

Definition given K := learn K no_facts.

Section Holding.
  Variables (K : constants) (env : symbol -> R).
  Hypothesis Hfits : fits K env.

  Lemma zero_number_holds known j : hold env known -> value env (zero_number known j) = 0.
  Proof.
    intros [H _]. apply (Forall_nth_default _ _ zero j H), value_zero.
  Qed.

  Lemma bound_number_holds known j :
    hold env known -> bound_holds env (bound_number known j).
  Proof.
    intros [_ H]. apply (Forall_nth_default _ _ _ j H), Req_le, eq_sym, value_zero.
  Qed.

  Lemma learn_holds known more :
    hold env known -> Forall (is_true_in env) more -> hold env (learn K known more).
  Proof.
    intros [Hzeros Hbounds] H.
    enough (hold env (fold_right (sort_fact K) no_facts more)) as [].
    { split; now apply Forall_app. }
    induction H as [|[r p] more Hp _ [? ?]]; [split; constructor|].
    unfold is_true_in in Hp. rewrite <- (reduced K env Hfits) in Hp.
    destruct r; split; simpl; auto; constructor; auto. now apply Rge_le.
  Qed.

  Lemma given_holds more : Forall (is_true_in env) more -> hold env (given K more).
  Proof. apply learn_holds. split; constructor. Qed.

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
