(** Guarantees: whatever one player does, a reply or a mixture of replies beats a level. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Replies.

Record guarantee := Guarantee {
  numbers : constants;
  against : side;
  level : ratio;
  replies : list reply;
  weights : option (list ratio);
  settled : table bool;  (* F's definitions that the move of [against] fixes *)
  resistance : refutation
}.

Fixpoint mean (shares : list ratio) (l : list R) :=
  match shares, l with
  | q :: shares', x :: l' => of_ratio q * x + mean shares' l'
  | _, _ => 0
  end.

Lemma value_mean env shares : forall l,
  value env (combination (map constant shares) l) = mean shares (map (value env) l).
Proof.
  induction shares as [|q shares IH]; intros [|p l]; try apply value_zero.
  simpl. unfold constant at 1. now rewrite value_add, value_mul, value_number, IH.
Qed.

Lemma mean_affine {A} (f : A -> R) a b shares : forall l,
  mean shares (map (fun x => a * (b - f x)) l) =
  a * (b * mean shares (map (fun _ => 1) l) - mean shares (map f l)).
Proof. induction shares as [|q shares IH]; intros [|x l]; simpl; rewrite ?IH; lra. Qed.

Lemma mean_nonnegative shares : Forall (fun q => of_ratio q >= 0) shares ->
  forall l, Forall (fun x => x >= 0) l -> mean shares l >= 0.
Proof.
  induction 1 as [|q shares ? _ IH]; intros l [|x l' ? Hl]; simpl; try lra.
  specialize (IH _ Hl). nra.
Qed.

Section Guarantees.
  Variables (pb : problem) (it : guarantee).
  Let K := numbers it.
  Let s := against it.
  Let c := of_ratio (level it).

  (** A mixture is chosen before the opponent moves. *)
  Definition sight := match weights it with None => [s] | Some _ => [] end.

  Definition is_mixture shares :=
    forallb (fun q => surely K Nonnegative (constant q)) shares &&
    vanishes K (sub
      (combination (map constant shares) (map (fun _ => one) (replies it))) one).

  Definition slacks :=
    let each := map (fun p => signed s (sub (constant (level it)) p))
                  (payoffs pb (other s) (in_general pb) 1 (replies it)) in
    match weights it with
    | None => each
    | Some shares => [combination (map constant shares) each]
    end.

  Definition resisting := learn K (facts_inside pb K [s]) (
    facts_at (in_general pb)
      (flat_map facts_of
        (filter (fun d => get false (settled it) (slot d)) (definitions pb))) ++
    copies pb (other s) (in_general pb) 1 (replies it) ++
    map (fun p => (Nonnegative, p)) slacks).

  Definition is_guarantee :=
    is_solved K && (0 <? length (replies it))%nat &&
    all_pass pb K (other s) sight (in_general pb) 1 (replies it) &&
    match weights it with None => true | Some shares => is_mixture shares end &&
    refutes K resisting (resistance it).

  Definition beats x := sign s * c < sign s * x.
  Definition outcomes z :=
    map (fun reply => payoff pb (answer pb K (other s) z reply)) (replies it).

  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis passed : is_guarantee = true.

  Lemma guarantee_parts : is_solved K = true /\ (0 < length (replies it))%nat /\
    all_pass pb K (other s) sight (in_general pb) 1 (replies it) = true /\
    (forall shares, weights it = Some shares -> is_mixture shares = true) /\
    refutes K resisting (resistance it) = true.
  Proof.
    apply five_checks in passed as (? & ?%Nat.ltb_lt & ? & Hw & ?).
    repeat split; auto. intros shares E. now rewrite E in Hw.
  Qed.

  Lemma reply_inside z reply : (sight <> [] -> inside pb s z) -> In reply (replies it) ->
    inside pb (other s) (move pb K (other s) z reply).
  Proof.
    destruct guarantee_parts as (? & _ & H & _). intros Hz Hreply.
    apply (lands_sound _ _ _ sight); eauto using all_pass_lands.
    unfold sight in *. destruct (weights it); [easy|]. intros t [<- | []]. now apply Hz.
  Qed.

  (** Any move of [against] is part of a feasible pair, which F's definitions need. *)
  Lemma feasible_pair z :
    inside pb s z -> exists a, forall t, inside pb t (swap pb (other s) a z).
  Proof.
    intros Hz. destruct guarantee_parts as (_ & H%(nth_In _ no_reply) & _).
    eexists. apply both_inside; [easy | apply (reply_inside z), H; easy | now destruct s].
  Qed.

  Lemma no_resistance z (each := map (fun x => sign s * (c - x)) (outcomes z)) :
    (forall t, inside pb t z) ->
    ~ Forall (fun x => x >= 0)
        match weights it with None => each | Some shares => [mean shares each] end.
  Proof.
    intros Hz Hslacks. destruct guarantee_parts as (solved & _ & Hpass & _ & Hrefutes).
    pose (w := with_answers pb K (other s) (settle pb z) z (replies it)).
    pose proof (setting_fits K w solved) as Hfits.
    pose proof (in_general_seen pb K well_formed w z eq_refl) as Hseen.
    destruct (replies_sound pb K _ _ well_formed solved z _ w defined Hz Hseen
      (settle_visible _ _ well_formed z) _ _ Hpass (fun _ => eq_refl))
        as [Hcopies Hpayoffs].
    apply (refutes_sound _ _ Hfits _ _ Hrefutes), (learn_holds _ _ Hfits).
    { now apply (facts_inside_hold _ well_formed _ _ _ z). }
    apply Forall_both; [apply facts_at_iff; rewrite Hseen; now apply facts_anywhere|].
    apply (Forall_both _ _ _ Hcopies), Forall_map,
      (Forall_map (value (setting K w)) (fun x => x >= 0)).
    unfold slacks. set (l := map _ (payoffs _ _ _ _ _)).
    assert (E : map (value (setting K w)) l = each).
    { unfold l, each, outcomes. rewrite <- Hpayoffs, !map_map. apply map_ext. intro p.
      unfold constant. now rewrite value_signed, value_sub, value_number. }
    destruct (weights it); simpl; now rewrite ?value_mean, E.
  Qed.

  Lemma mixture_sound shares : weights it = Some shares ->
    Forall (fun q => of_ratio q >= 0) shares /\
    mean shares (map (fun _ => 1) (replies it)) = 1.
  Proof.
    destruct guarantee_parts as (solved & _ & _ & H & _). intros [Hsigns Hsum]%H%andb_prop.
    pose proof (setting_fits K (fun _ => origin) solved) as Hfits. split.
    - apply Forall_forall. intros q Hq. unfold of_ratio.
      rewrite <- (value_number (setting K (fun _ => origin))).
      apply (surely_sound _ _ Hfits _ _ (forallb_In Hsigns _ Hq)).
    - apply (vanishes_sound _ _ Hfits) in Hsum.
      rewrite value_sub, value_mean, map_map, value_one in Hsum. lra.
  Qed.

  Theorem some_reply_beats z : inside pb s z ->
    exists a, inside pb (other s) a /\ beats (payoff pb (swap pb (other s) a z)).
  Proof.
    intros [b Hz]%feasible_pair.
    assert (H : ~ Forall (fun x => x >= 0)
                  (map (fun x => sign s * (c - x)) (outcomes (swap pb (other s) b z)))).
    { intros H. apply (no_resistance _ Hz). destruct (weights it) eqn:E; [|easy].
      apply Forall_cons, Forall_nil. now apply mean_nonnegative; [apply mixture_sound|]. }
    unfold outcomes in H. rewrite !Forall_map in H.
    apply neg_Forall_Exists_neg in H; [|intro; apply Rge_dec].
    apply Exists_exists in H as (reply & Hreply & H).
    unfold answer in H. rewrite swap_right in H. eexists. split.
    - apply (reply_inside (swap pb (other s) b z) reply); auto.
    - unfold beats. lra.
  Qed.

  Definition mixed_point := move pb K (other s) origin.

  Theorem mixture_beats shares z : weights it = Some shares -> inside pb s z ->
    beats (mean shares
      (map (fun reply => payoff pb (swap pb (other s) (mixed_point reply) z))
        (replies it))).
  Proof.
    intros E [b Hz]%feasible_pair. generalize (no_resistance _ Hz).
    unfold outcomes. rewrite E, map_map, mean_affine, (proj2 (mixture_sound _ E)).
    rewrite (map_ext_in _
      (fun reply => payoff pb (swap pb (other s) (mixed_point reply) z))).
    { intros H. apply Rnot_le_lt. intro. apply H, Forall_cons, Forall_nil. lra. }
    intros reply Hreply. unfold answer. rewrite swap_right. do 2 f_equal. extensionality i.
    destruct guarantee_parts as (_ & _ & H & _).
    apply all_pass_lands with (2 := Hreply) in H.
    apply four_checks in H as (H & _ & _ & _).
    apply (coordinate_agrees pb K _ sight); [easy|]. unfold sight. now rewrite E.
  Qed.

  (** So the value of a saddle point would beat the level. *)
  Corollary saddle_beats z : is_saddle pb z -> beats (payoff pb z).
  Proof.
    intros Hz. destruct (some_reply_beats z (proj1 (Hz s))) as (a & Ha%Hz & H).
    unfold beats in *. destruct s; simpl in *; lra.
  Qed.
End Guarantees.
