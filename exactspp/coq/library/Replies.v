(** Replies: points of a player's set, and polynomial maps into it. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Sets.

Record reply := Reply {
  coordinates : table poly;
  images : table image;
  landing : list refutation
}.

Definition no_reply := Reply Vacant Vacant [].

Section Replies.
  (** Player s replies, and sees the moves of the visible players. *)
  Variables (pb : problem) (K : constants) (s : side) (visible : list side).

  Definition is_visible i := existsb (fun t => is_variable pb t i) visible.
  Definition coordinate reply i := get zero (coordinates reply) (i - offset pb s).

  Definition move z reply : point :=
    fun i => value (setting K (fun _ => z)) (coordinate reply i).
  Definition answer z reply := swap pb s (move z reply) z.

  Definition at_reply base r reply :=
    derived pb base (variable r)
      (fun i => if is_variable pb s i then coordinate reply i else base i) (images reply).

  Definition follows base r reply :=
    entries_pass (sees_only is_visible) (coordinates reply) &&
    images_pass pb K base (at_reply base r reply) (images reply).

  Definition lands reply :=
    let there := at_reply (in_general pb) 1 reply in
    follows (in_general pb) 1 reply && forallb (is_value K there) (set_definitions pb s) &&
    match landing reply with
    | [] => surely_all K there (constraints pb s)
    | proofs => implies_all K (facts_inside pb K visible)
      (facts_at there (constraints pb s)) proofs
    end.

  (** For the replies from number r on: whether they pass, their copies, and F at each. *)
  Fixpoint all_pass base r replies :=
    match replies with
    | [] => true
    | reply :: rest => lands reply && follows base r reply && all_pass base (S r) rest
    end.

  Fixpoint copies base r replies :=
    match replies with
    | [] => []
    | reply :: rest =>
        facts_at (at_reply base r reply) (flat_map facts_of (copied pb (images reply)))
          ++ copies base (S r) rest
    end.

  Fixpoint payoffs base r replies :=
    match replies with
    | [] => []
    | reply :: rest => expand (at_reply base r reply) (objective pb) ::
      payoffs base (S r) rest
    end.

  (** The scene in which each copy has the value that it stands for. *)
  Definition with_answers (P : point) z replies : scene := fun r =>
    match r with
    | O => P
    | S k => settle pb (answer z (nth k replies no_reply))
    end.

  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis solved : is_solved K = true.

  Lemma settle_visible z : agree_on is_visible (settle pb z) z.
  Proof.
    intros i (t & _ & ?)%existsb_exists. eauto using settle_variable, variable_below.
  Qed.

  Lemma coordinate_agrees reply i (w w' : scene) :
    entries_pass (sees_only is_visible) (coordinates reply) = true ->
    agree_on is_visible (w O) (w' O) ->
    value (setting K w) (coordinate reply i) = value (setting K w') (coordinate reply i).
  Proof.
    intros H Hw. unfold coordinate.
    apply entries_pass_sound with (1 := H); [|now rewrite !value_zero].
    intros p Hp. apply (sees_only_sound _ _ _ _ _ Hp Hw).
  Qed.

  Lemma at_reply_seen w base r reply z : follows base r reply = true ->
    seen (setting K w) base = settle pb z -> agree_on is_visible (w O) z ->
    w r = settle pb (answer z reply) ->
    seen (setting K w) (at_reply base r reply) = settle pb (answer z reply).
  Proof.
    intros [Hsees Hpass]%andb_prop Hbase Hvisible Hr.
    apply (derived_seen _ _ well_formed solved _ _ _ _ _ z _ Hpass Hbase).
    - extensionality i. unfold seen. now rewrite value_variable, Hr.
    - intros i Hi. unfold answer, swap. destruct (is_variable pb s i).
      + now apply coordinate_agrees.
      + now rewrite <- (settle_variable _ well_formed z), <- Hbase.
  Qed.

  Theorem lands_sound reply z : lands reply = true ->
    (forall t, In t visible -> inside pb t z) -> inside pb s (move z reply).
  Proof.
    intros (Hfollows & Hvalues & H)%three_checks Hz.
    pose (w := with_answers (settle pb z) z [reply]).
    pose proof (setting_fits K w solved) as Hfits.
    apply (inside_swap _ well_formed _ _ z). unfold inside. fold (answer z reply).
    rewrite <- (at_reply_seen w _ _ _ z Hfollows);
      [|now apply in_general_seen | apply settle_visible | easy].
    apply Forall_app. split.
    - destruct (landing reply); [now apply (surely_all_sound K)|].
      apply facts_at_iff, (implies_all_sound _ _ Hfits _ _ _ H).
      now apply (facts_inside_hold _ well_formed _ _ _ z).
    - apply Forall_flat_map, Forall_forall. intros d Hd.
      apply (is_value_sound _ _ _ _ Hfits (forallb_In Hvalues _ Hd)).
  Qed.

  Lemma all_pass_lands base replies : forall r, all_pass base r replies = true ->
    forall reply, In reply replies -> lands reply = true.
  Proof.
    induction replies; simpl; [easy|]. intros r ? reply [<- | ?]; split_checks; eauto.
  Qed.

  Section Answered.
    Variables (z : point) (base : place) (w : scene).
    Hypothesis defined : everywhere_defined pb.
    Hypothesis z_inside : forall t, inside pb t z.
    Hypothesis base_seen : seen (setting K w) base = settle pb z.
    Hypothesis z_visible : agree_on is_visible (w O) z.

    Theorem replies_sound replies : forall r, all_pass base r replies = true ->
      (forall k, w (r + k)%nat = with_answers origin z replies (S k)) ->
      Forall (is_true_in (setting K w)) (copies base r replies) /\
      map (value (setting K w)) (payoffs base r replies) =
      map (fun reply => payoff pb (answer z reply)) replies.
    Proof.
      induction replies as [|reply rest IH]; simpl; [easy|].
      intros r (Hlands & Hfollows & Hrest)%three_checks Hw.
      destruct (IH _ Hrest) as [Hcopies ->].
      { intro k. rewrite Nat.add_succ_comm. apply (Hw (S k)). }
      specialize (Hw O). rewrite Nat.add_0_r in Hw.
      pose proof (at_reply_seen _ _ _ _ _ Hfollows base_seen z_visible Hw) as E.
      split; [|now rewrite value_expand, E]. apply Forall_both, Hcopies. apply facts_at_iff.
      rewrite E. apply facts_anywhere, both_inside; auto using lands_sound.
    Qed.
  End Answered.
End Replies.
