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

(** Several weights are said to be a mixture. *)
Definition form_a_mixture (shares : list ratio) :=
  match map of_ratio shares with
  | w :: (_ :: _) as rest =>
      [all_of (map (fun w => w >= 0) (w :: rest)); fold_left Rplus rest w = 1]
  | _ => []
  end.

Lemma form_a_mixture_intro {A} shares (l : list A) : length shares = length l ->
  Forall (fun q => of_ratio q >= 0) shares -> mean shares (map (fun _ => 1) l) = 1 ->
  all_true (form_a_mixture shares).
Proof.
  intros Hlength Hsigns Hsum.
  assert (E : forall sum,
    fold_left Rplus (map of_ratio shares) sum = sum + mean shares (map (fun _ => 1) l)).
  { clear Hsigns Hsum. revert l Hlength.
    induction shares as [|q ? IH]; intros [|a l] [=] sum; simpl;
      rewrite ?(IH l) by easy; lra. }
  rewrite Hsum in E. apply (Forall_map of_ratio (fun w => w >= 0)) in Hsigns.
  unfold form_a_mixture. destruct (map of_ratio shares) as [|w [|w' rest]]; constructor.
  - now apply all_of_iff, Forall_map.
  - constructor; [|constructor]. generalize (E 0). cbn [fold_left]. now rewrite !Rplus_0_l.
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
        (all_of (form_a_mixture shares ++ [for_all g s (fun own =>
          is_beyond (written_mean shares (map (versus g s own) points)))]))).

  Definition guarantee_claims (shares : option (list ratio)) places :=
    match shares with
    | None => [each_move_is_answered]
    | Some [q] => [a_mixture_answers [q] places]
    | Some l => [a_mixture_answers l places; each_move_is_answered]
    end.
End Claim.

(** A guarantee, and where the points of its mixture lie. *)
Definition promise := (guarantee * list (list range))%type.

Definition promised g : list promise -> list Prop :=
  flat_map (fun '(it, places) =>
    guarantee_claims g (against it) (level it) (weights it) places).

Section Soundness.
  Variables (pb : problem) (it : guarantee) (places : list (list range)).
  Let s := against it.

  Definition are_located :=
    match weights it with
    | None => true
    | Some shares =>
        (length shares =? length (replies it))%nat &&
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
    unfold are_located. intros E. rewrite E.
    intros (Hshares%Nat.eqb_eq & Hlength%Nat.eqb_eq & H)%three_checks.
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
    - apply all_of_iff, Forall_both.
      { apply (form_a_mixture_intro _ _ Hshares); apply (mixture_sound pb it passed _ E). }
      constructor; [|constructor].
      apply (for_all_iff _ described well_formed). intros z Hz. apply is_beyond_intro.
      rewrite map_map, written_mean_sound by now apply (mixture_sound pb).
      erewrite map_ext; [now apply (mixture_beats pb it well_formed defined passed _ z)|].
      intro. now apply versus_listed.
  Qed.
End Soundness.

Definition are_kept pb : list promise -> bool :=
  forallb (fun '(it, places) => is_guarantee pb it && are_located pb it places).

Lemma are_kept_sound pb g l : describes pb g -> is_well_formed pb = true ->
  everywhere_defined pb -> are_kept pb l = true -> all_true (promised g l).
Proof.
  intros Hg Hpb Hdefined H. apply Forall_flat_map, Forall_forall.
  intros [it places] [Hit ?]%(forallb_In H)%andb_prop.
  generalize (each_move_sound _ _ Hg Hpb Hdefined Hit)
    (a_mixture_sound _ _ places Hg Hpb Hdefined Hit).
  destruct (weights it) as [[|? [|]]|]; simpl; auto.
Qed.

Theorem bounds_rule pb defined l g : describes pb g ->
  is_well_formed pb && is_defined pb defined && are_kept pb l = true ->
  with_a_value g (all_of (promised g l)).
Proof.
  intros Hg (Hpb & Hdefined%(is_defined_sound _ Hpb) & H)%three_checks.
  now apply (with_a_value_intro _ Hg), all_of_iff, (are_kept_sound pb).
Qed.

(** The value of a saddle point would be above the level, and below it. *)
Theorem gap_rule pb defined (above below : promise) g : describes pb g ->
  is_well_formed pb && is_defined pb defined && are_kept pb [above; below] &&
  match against (fst above), against (fst below) with
  | Min, Max => true
  | _, _ => false
  end &&
  is_in no_constants (Exactly (level (fst below))) (constant (level (fst above))) = true ->
  with_a_value g (all_of (no_saddle_point g :: promised g [above; below])).
Proof.
  intros Hg (Hpb & Hdefined%(is_defined_sound _ Hpb) & H & Hsides & Hlevels)%five_checks.
  apply (with_a_value_intro _ Hg Hpb _ Hdefined), all_of_iff.
  constructor; [|now apply (are_kept_sound pb)].
  apply (no_saddle_point_intro _ Hg Hpb). intros z Hz.
  destruct above as [above ?], below as [below ?].
  apply andb_prop in H as [[Habove _]%andb_prop (Hbelow & _ & _)%three_checks].
  generalize (saddle_beats _ _ Hpb Hdefined Habove _ Hz)
    (saddle_beats _ _ Hpb Hdefined Hbelow _ Hz).
  apply (is_in_sound no_constants _ _ eq_refl) in Hlevels.
  unfold scalar, constant in Hlevels. rewrite value_number in Hlevels.
  unfold beats. cbn [fst] in *. destruct (against above), (against below); try easy.
  simpl in *. unfold of_ratio in *. lra.
Qed.
