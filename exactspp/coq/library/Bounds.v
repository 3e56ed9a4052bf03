(** The claims [bounds] and [gap], which rest on guarantees. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Guarantees Wording.

(** The mean as it is written: a single weight is 1, and is left out. *)
Definition written_mean shares (l : list R) :=
  match combine shares l with
  | [] => 0
  | [(_, x)] => x
  | (q, x) :: rest =>
      fold_left (fun sum '(q, x) => sum + of_ratio q * x) rest (of_ratio q * x)
  end.

Lemma written_mean_sound {A} (f : A -> R) shares l :
  mean shares (map (fun _ => 1) l) = 1 ->
  written_mean shares (map f l) = mean shares (map f l).
Proof.
  assert (Hfold : forall qs xs sum,
    fold_left (fun sum '(q, x) => sum + of_ratio q * x) (combine qs xs) sum =
    sum + mean qs xs).
  { induction qs as [|q ? IH]; intros [|x l'] sum; simpl; rewrite ?IH; lra. }
  unfold written_mean. destruct shares as [|q [|q' shares]], l as [|a [|a' l]]; simpl;
    rewrite ?Hfold; nra.
Qed.

Section Claim.
  Variables (g : game) (s : side) (c : ratio).

  Definition is_beyond x := both (x > of_ratio c) (x < of_ratio c) s.

  (** A bound on min-max from below, or on max-min from above. *)
  Definition each_move_is_answered :=
    for_all g s (fun own =>
      for_some g (other s) (fun reply => is_beyond (versus g s own reply))).

  (** A bound on the mixed value. With one point it bounds min-max and max-min too. *)
  Definition a_mixture_answers shares places :=
    some_points g (other s) places (fun points =>
      and_then (flat_map (fun p => if_present g (other s) (member g (other s) p)) points)
        (for_all g s (fun own =>
          is_beyond (written_mean shares (map (versus g s own) points))))).

  Definition guarantee_claims (shares : option (list ratio)) places :=
    match shares with
    | None => [each_move_is_answered]
    | Some [q] => [a_mixture_answers [q] places]
    | Some l => [a_mixture_answers l places; each_move_is_answered]
    end.
End Claim.

(** A guarantee, and where the points of its mixture lie. *)
Definition promise := (guarantee * list (list range))%type.

Definition bounds_claim g (l : list promise) := with_a_value g (all_of (
  flat_map (fun '(it, places) =>
    guarantee_claims g (against it) (level it) (weights it) places) l)).

Section Soundness.
  Variables (pb : problem) (it : guarantee) (places : list (list range)).
  Let s := against it.

  Definition are_located :=
    match weights it with
    | None => true
    | Some _ =>
        (length places =? length (replies it))%nat &&
        forallb (fun '(ranges, reply) =>
          locates pb (numbers it) (other s) ranges (coordinate pb (other s) reply))
          (combine places (replies it))
    end.

  Context {g : game}.
  Hypothesis described : describes pb g.
  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis passed : is_guarantee pb it = true.

  Lemma is_beyond_intro x : beats it x -> is_beyond s (level it) x.
  Proof. unfold beats, is_beyond, s. destruct (against it); simpl; lra. Qed.

  Lemma each_move_sound : each_move_is_answered g s (level it).
  Proof.
    apply (for_all_iff _ described well_formed).
    intros z (a & Ha & H)%(some_reply_beats _ it); auto.
    apply (some_listed pb described _ a), and_then_intro;
      [now apply (present_member _ described)|].
    rewrite (versus_listed _ described). now apply is_beyond_intro.
  Qed.

  Lemma a_mixture_sound shares : weights it = Some shares -> are_located = true ->
    a_mixture_answers g s (level it) shares places.
  Proof.
    unfold are_located. intros E. rewrite E. intros [Hlength%Nat.eqb_eq H]%andb_prop.
    destruct (combine_parts _ _ Hlength) as [Hplaces Hreplies]. unfold a_mixture_answers.
    rewrite <- Hplaces.
    apply (some_points_intro _ described _ _ (fun entry => mixed_point pb it (snd entry))).
    { intros [ranges reply] ?%(forallb_In H). apply locates_sound; [|easy].
      now apply (guarantee_parts pb). }
    rewrite <- (map_map snd (fun reply => listed pb (other s) (mixed_point pb it reply))),
      Hreplies.
    apply and_then_intro.
    - apply Forall_flat_map, Forall_map, Forall_forall. intros reply ?.
      apply (present_member _ described), reply_inside; auto.
      unfold sight. now rewrite E.
    - apply (for_all_iff _ described well_formed). intros z Hz. apply is_beyond_intro.
      rewrite map_map, written_mean_sound by now apply (mixture_sound pb).
      erewrite map_ext; [now apply (mixture_beats pb it well_formed defined passed _ z)|].
      intro. now apply versus_listed.
  Qed.
End Soundness.

Theorem bounds_rule pb defined (l : list promise) g : describes pb g ->
  is_well_formed pb && is_defined pb defined &&
  forallb (fun '(it, places) => is_guarantee pb it && are_located pb it places) l = true ->
  bounds_claim g l.
Proof.
  intros Hg (Hpb & Hdefined%(is_defined_sound _ Hpb) & H)%three_checks.
  apply (with_a_value_intro _ Hg), all_of_iff, Forall_flat_map, Forall_forall; [easy ..|].
  intros [it places] [Hit ?]%(forallb_In H)%andb_prop.
  generalize (each_move_sound _ _ Hg Hpb Hdefined Hit)
    (a_mixture_sound _ _ places Hg Hpb Hdefined Hit).
  destruct (weights it) as [[|? [|]]|]; simpl; auto.
Qed.

(** The value of a saddle point would be above the level, and below it. *)
Theorem gap_rule pb defined above below g : describes pb g ->
  is_well_formed pb && is_defined pb defined && is_guarantee pb above &&
  is_guarantee pb below &&
  match against above, against below with Min, Max => true | _, _ => false end &&
  vanishes no_constants (sub (constant (level above)) (constant (level below))) = true ->
  with_a_value g (no_saddle_point g).
Proof.
  intros Hg ([Hpb Hdefined]%andb_prop & Habove & Hbelow & Hsides & Hlevels)%five_checks.
  apply (is_defined_sound _ Hpb) in Hdefined.
  apply (with_a_value_intro _ Hg), (no_saddle_point_intro _ Hg); [easy ..|].
  intros z Hz.
  generalize (saddle_beats _ _ Hpb Hdefined Habove _ Hz)
    (saddle_beats _ _ Hpb Hdefined Hbelow _ Hz).
  apply (is_in_sound no_constants (Exactly (level below)) _ eq_refl) in Hlevels.
  unfold scalar, constant in Hlevels. rewrite value_number in Hlevels.
  unfold beats. destruct (against above), (against below); try easy.
  simpl in *. unfold of_ratio in *. lra.
Qed.
