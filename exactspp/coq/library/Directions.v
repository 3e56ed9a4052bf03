(** Directions: a player that is at a best reply gains nothing along them to first order.

    A definition that moves is one more curved equality, which its own slot mends. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Gradients Steps Slopes.

Record directions := Directions {
  lines : list direction;
  rays : list direction;
  inward : direction;
  steered : table bool;
  mending : option mending_is_possible;  (* needed if an equality is curved *)
  menders : list (option N)  (* for each curved equality, a variable of its own *)
}.

Fixpoint with_marks (l : list condition) marks : list marked :=
  match l with [] => [] | c :: rest => (c, hd None marks) :: with_marks rest (tl marks) end.

Lemma without_marks l : forall marks, map fst (with_marks l marks) = l.
Proof. induction l as [|c l IH]; simpl; intros; now rewrite ?IH. Qed.

Section Directions.
  (** Player s is at its point, where [there] stands for the slots. *)
  Variables (pb : problem) (K : constants) (s : side) (there : place) (it : directions).

  Definition is_steered :=
    let end_ := width pb in
    fun i =>
      get false (steered it) i &&& (i <? end_)%N &&& negb (is_variable pb (other s) i).

  Definition slopes_of := slopes_along there is_steered.

  Definition steered_definitions :=
    filter (fun d => is_steered (slot d)) (rev (definitions pb)).

  (** The list is mended from its end, so the definitions go first, in their order. *)
  Definition boundaries := with_marks (constraints pb s) (menders it) ++
    flat_map (fun d => with_marks (smooth_facts d) [Some (slot d)]) steered_definitions.

  Definition is_slack (c : condition) :=
    match fst c with Zero => false | _ => is_positive K (expand there (snd c)) end.

  Definition active := filter (fun m => negb (is_slack (fst m))) boundaries.

  Fixpoint are_mendable (l : list marked) :=
    match l with
    | [] => true
    | (c, Some i) :: rest =>
        surely K Nonzero (along there (axis_place i) (snd c)) && spares i rest &&
        are_mendable rest
    | _ :: rest => are_mendable rest
    end.

  Definition all_mendable :=
    match mending it with
    | Some _ => are_mendable boundaries
    | None => (length (mending_slots boundaries) =? 0)%nat
    end.

  (** An active boundary is mended, flat, or entered by the inward direction. *)
  Definition is_passable :=
    let is_flat_here := is_flat is_steered boundaries in
    fun m : marked =>
      match m with
      | (c, Some _) => true
      | (c, None) =>
          is_flat_here (snd c) |||
          match fst c with
          | Zero => false
          | _ => forallb (is_positive K) (slopes_of [inward it] (snd c))
          end
      end.

  Definition keeps_all (l : list marked) (kind : relation -> relation) ways :=
    forallb (fun '(c, _) => forallb (surely K (kind (fst c))) (slopes_of ways (snd c))) l.

  Definition is_unsteered := arguments_use_only (fun i => negb (is_steered i)).

  Definition are_directions := let l := active in
    forallb (fun d => is_steered (slot d) ||| is_unsteered d) (definitions pb) &&
    forallb is_steered (mending_slots boundaries) && all_mendable &&
    forallb (fun m => is_weak (fst (fst m))) l && forallb is_passable l &&
    keeps_all l (fun r => r) (inward it :: rays it) &&
    keeps_all l (fun _ => Zero) (lines it).

  Variables (env : symbol -> R) (z : point).
  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis Hfits : fits K env.
  Hypothesis passed : are_directions = true.
  Hypothesis z_saddle : is_saddle pb z.
  Hypothesis there_seen : seen env there = settle pb z.

  Let P := settle pb z.
  Let vector := heading is_steered env.

  Lemma directions_parts :
    forallb is_steered (mending_slots boundaries) = true /\
    all_mendable = true /\
    (forall m, In m active -> is_weak (fst (fst m)) && is_passable m = true) /\
    keeps_all active (fun r => r) (inward it :: rays it) = true /\
    keeps_all active (fun _ => Zero) (lines it) = true /\
    (forall d, In d (definitions pb) -> is_steered (slot d) ||| is_unsteered d = true).
  Proof.
    pose proof passed as H. unfold are_directions in H. cbv zeta in H. split_checks.
    repeat split; try assumption; [|now apply forallb_In].
    intros m Hm. apply andb_true_intro. split; revert m Hm; now apply forallb_In.
  Qed.

  Lemma slopes_of_iff (Phi : R -> Prop) l e :
    Forall (fun p => Phi (value env p)) (slopes_of l e) <->
    forall d, In d l -> Phi (slope P (vector d) e).
  Proof. unfold P. rewrite <- there_seen. apply slopes_along_iff. Qed.

  Lemma surely_slopes r l e : forallb (surely K r) (slopes_of l e) = true ->
    forall d, In d l -> relates r (slope P (vector d) e).
  Proof.
    intros H. apply slopes_of_iff, Forall_forall. intros p Hp.
    apply (surely_sound _ _ Hfits), (forallb_In H _ Hp).
  Qed.

  Lemma unsteered_beyond i : (width pb <= i)%N -> is_steered i = false.
  Proof. unfold is_steered. intros ->%N.ltb_ge. now destruct (get _ _ _). Qed.

  Lemma are_mendable_sound l : are_mendable l = true -> can_mend P l.
  Proof.
    induction l as [|[c [i|]] l IH]; cbn -[surely]; auto.
    intros (H%(surely_sound _ _ Hfits) & ? & ?)%three_checks.
    rewrite value_along, there_seen, axis_seen in H. auto.
  Qed.

  Lemma all_mended W : all_mendable = true -> bounded W ->
    frequently P W (is_mended P W boundaries).
  Proof.
    unfold all_mendable. destruct (mending it) as [mend|]; intros H HW.
    - now apply mend, are_mendable_sound.
    - now apply nothing_to_mend, length_zero_iff_nil, Nat.eqb_eq.
  Qed.

  Lemma within_boundaries Q : satisfies Q (map fst boundaries) ->
    satisfies Q (constraints pb s) /\ forall d, In d steered_definitions ->
    satisfies Q (smooth_facts d).
  Proof.
    unfold boundaries. rewrite map_app, without_marks. intros [HQ H]%Forall_app.
    split; [easy|].
    apply (Forall_map fst), Forall_flat_map in H. intros d Hd.
    apply (proj2 (Forall_map fst _ _) (Forall_In H _ Hd)).
  Qed.

  Lemma weak_boundary_holds m :
    In m boundaries -> is_weak (fst (fst m)) = true -> meets P (fst m).
  Proof.
    intros [H | (d & [Hd _]%filter_In & [<- | [<- | []]])%in_flat_map]%in_app_or; try easy;
      intros _.
    - apply (in_map fst) in H. rewrite without_marks in H.
      apply (Forall_In (proj1 (z_saddle s))), in_or_app. now left.
    - pose proof (facts_anywhere _ well_formed z (fun _ => true) defined
        (fun t => proj1 (z_saddle t))) as H.
      apply (Forall_In H), in_flat_map. exists d.
      split; [apply filter_In, conj; [now apply in_rev | easy] | now left].
  Qed.

  (** A point that keeps the boundaries is another move of the player, and so no better. *)
  Lemma no_better Q : (forall i, is_steered i = false -> Q i = P i) ->
    satisfies Q (map fst boundaries) -> interpret P (cost pb s) <= interpret Q (cost pb s).
  Proof.
    intros Hfixed [Hconstraints Hsmooth]%within_boundaries.
    assert (Hvalues : forall d, In d (definitions pb) -> has_its_value Q d).
    { intros d Hd. destruct directions_parts as (_ & _ & _ & _ & _ & Huses).
      specialize (Huses _ Hd).
      destruct (is_steered (slot d)) eqn:E.
      { apply smooth_facts_sound, Hsmooth, filter_In. split; [now apply -> in_rev | easy]. }
      assert (Hsame : same_arguments P Q d).
      { apply (arguments_agree _ _ _ _ Huses). intros i ?%negb_true_iff. symmetry. auto. }
      split; [|rewrite Hfixed, <- (same_result _ _ _ Hsame) by easy;
        now apply settle_definition].
      apply (same_domain _ _ _ Hsame).
      pose proof (defined z (fun t => proj1 (z_saddle t))) as Hall%Forall_flat_map.
      apply (Forall_In Hall _ Hd). }
    assert (E : Q = settle pb (swap pb s Q z)).
    { apply (is_settled _ well_formed).
      - intros i Hi. unfold swap. destruct (is_variable pb s i) eqn:E; [easy|].
        rewrite Hfixed; [now apply settle_variable|]. unfold is_steered.
        rewrite variable_of_other, E by easy.
        now destruct (get _ _ _), (i <? width pb)%N.
      - intros i Hi. rewrite Hfixed by now apply unsteered_beyond. now apply settle_beyond.
      - intros d Hd _ <-%same_result. now apply Hvalues. }
    apply (Rle_trans _ (interpret (settle pb (swap pb s Q z)) (cost pb s))).
    2: { rewrite <- E. apply Rle_refl. }
    unfold P. rewrite !interpret_cost. apply z_saddle, (inside_swap _ well_formed _ _ z).
    unfold inside. rewrite <- E. apply Forall_app. split; [easy|].
    apply Forall_flat_map, Forall_forall. intros d ?%set_definitions_included.
    now apply Hvalues.
  Qed.

  Let keeps_active V :=
    forall m, In m active -> relates (fst (fst m)) (slope P V (snd (fst m))).

  Lemma keeps_all_sound {kind l} d m : keeps_all active kind l = true -> In d l ->
    In m active -> relates (kind (fst (fst m))) (slope P (vector d) (snd (fst m))).
  Proof.
    intros H Hd Hm. apply (surely_slopes _ l), Hd.
    generalize (forallb_In H _ Hm). now destruct m.
  Qed.

  Section Tilted.
    (** With any share of the inward direction, a ray can be followed. *)
    Variables (V : point) (h : R).
    Hypothesis V_keeps : keeps_active V.
    Hypothesis h_positive : 0 < h.
    Let W := step_along h (vector (inward it)) V.

    Lemma boundary_is_passed m : In m boundaries ->
      enters P W (fst m) \/ keeps P W is_steered boundaries m.
    Proof.
      destruct directions_parts as (_ & _ & Hactive & Hrays & _), m as [c mark].
      intros Hm. destruct (is_slack c) eqn:Hslack.
      { left. unfold is_slack in Hslack. split; [simpl; now destruct (fst c) | left].
        unfold P. rewrite <- there_seen, <- value_expand.
        apply (is_positive_sound _ _ Hfits).
        simpl. now destruct (fst c). }
      assert (Hin : In (c, mark) active) by (apply filter_In; simpl; now rewrite Hslack).
      destruct (andb_prop _ _ (Hactive _ Hin)) as [Hweak Hpass].
      generalize (weak_boundary_holds _ Hm Hweak) (V_keeps _ Hin)
        (keeps_all_sound _ _ Hrays (or_introl eq_refl) Hin).
      unfold enters, keeps, W. unfold is_passable in Hpass. cbn [fst snd] in *.
      rewrite slope_linear. intros Hat HV Hinward.
      assert (relates (fst c)
        (h * slope P (vector (inward it)) (snd c) + slope P V (snd c))).
      { rewrite Rplus_comm. now apply weak_sum. }
      destruct mark; [right; repeat split; auto; now left|].
      destruct (is_flat _ _ _); [right; auto | left]. unfold meets in Hat.
      destruct (fst c); try easy.
      pose proof (surely_slopes Positive _ _ Hpass _ (or_introl eq_refl)).
      simpl in *. split; [easy | right; nra].
    Qed.

    Lemma tilted : bounded V -> moves_only is_steered V -> 0 <= slope P W (cost pb s).
    Proof.
      intros HV Hfree. destruct directions_parts as (Hslots & Hmend & _).
      pose proof (bounded_step h _ _ (heading_bounded is_steered env (inward it)) HV) as HW.
      pose proof (can_follow P W is_steered HW
        (step_moves_only _ h _ _ (heading_free _ _ _) Hfree) _ (all_mended _ Hmend HW)
        (proj2 (Forall_forall _ _) (forallb_In Hslots)) boundary_is_passed) as H.
      apply (no_descent _ _ HW), (frequently_implies _ _ H). intros t Q _ [].
      now apply no_better.
    Qed.
  End Tilted.

  Lemma no_gain V : bounded V -> moves_only is_steered V -> keeps_active V ->
    0 <= slope P V (cost pb s).
  Proof.
    intros HV Hfree Hkeeps. apply le_epsilon. intros e He.
    destruct (small_exists (small_multiple (slope P (vector (inward it)) (cost pb s)) e He))
      as (h & Hh & ?).
    generalize (tilted V h Hkeeps Hh HV Hfree). rewrite slope_linear. lra.
  Qed.

  Theorem ray_sound : Forall (fun p => 0 <= value env p) (slopes_of (rays it) (cost pb s)).
  Proof.
    apply (slopes_of_iff (Rle 0)). intros d Hd.
    destruct directions_parts as (_ & _ & _ & Hrays & _).
    apply no_gain; [apply heading_bounded | apply heading_free |].
    intro m. apply (keeps_all_sound _ _ Hrays). now right.
  Qed.

  Theorem line_sound :
    Forall (fun p => value env p = 0) (slopes_of (lines it) (cost pb s)).
  Proof.
    apply (slopes_of_iff (fun x => x = 0)). intros d Hd.
    destruct directions_parts as (_ & _ & Hactive & _ & Hlines & _).
    assert (H : forall t, 0 <= slope P (step_along t (vector d) origin) (cost pb s)).
    { intro t.
      apply no_gain; [apply bounded_step, bounded_origin; apply heading_bounded | |].
      - apply step_moves_only; [apply heading_free | easy].
      - intros m Hm. pose proof (keeps_all_sound _ _ Hlines Hd Hm) as E. simpl in E.
        rewrite slope_linear, slope_origin, E, Rmult_0_r, Rplus_0_r.
        apply weak_zero, (andb_prop _ _ (Hactive _ Hm)). }
    generalize (H 1) (H (-1)). rewrite !slope_linear, slope_origin. lra.
  Qed.
End Directions.

Definition Along (it : directions) : slopes.
Proof.
  pose (each l pb s there := slopes_of pb s there it l (cost pb s)).
  refine (Slopes (fun pb K s there => are_directions pb K s there it)
    (each (lines it)) (each (rays it)) _).
  abstract (intros pb K s there env z; split;
            [now apply (line_sound pb K _ _ _ _ z) | now apply (ray_sound pb K _ _ _ _ z)]).
Defined.
