(** What the phrases of a statement mean for the problem that the rules speak of. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Phrases.

Section Meaning.
  Variable pb : problem.

  Definition dimension s := N.to_nat (count pb s).
  Definition placed s l : point := fun i => item l (i - offset pb s).
  Definition joined x y := swap pb Min (placed Min x) (placed Max y).
  Definition slots_of s := run_from (offset pb s) (dimension s).
  Definition listed s (z : point) := map z (slots_of s).
  Definition spelled z l := all_of (map (meets (settle pb z)) l).

  (** The problem, letter for letter. *)
  Definition game_of := Game (both (dimension Min) (dimension Max))
    (fun x y => payoff pb (joined x y))
    (both (fun x => spelled (placed Min x) (conditions pb Min))
          (fun y => spelled (placed Max y) (conditions pb Max)))
    match flat_map domain (objective_definitions pb) with
    | [] => None
    | l => Some (fun x y => spelled (joined x y) l)
    end.

  (** A statement may write the problem in any way that means the same. *)
  Record describes g : Prop := {
    same_arity : forall s, arity g s = dimension s;
    same_outcome : forall x y, outcome g x y = payoff pb (joined x y);
    same_member : forall s l, member g s l <-> inside pb s (placed s l);
    value_follows :
      match has_a_value g with
      | None => forall z,
          satisfies (settle pb z) (flat_map domain (objective_definitions pb))
      | Some V => forall x y,
          satisfies (settle pb (joined x y)) (flat_map domain (definitions pb)) -> V x y
      end
  }.

  Lemma spelled_iff z l : spelled z l <-> satisfies (settle pb z) l.
  Proof. unfold spelled. rewrite all_of_iff. apply Forall_map. Qed.

  Lemma describes_itself g : game_of = g -> describes g.
  Proof.
    intros <-. split; [now intros [] | easy | intros [] l; apply spelled_iff |].
    unfold definitions. rewrite !flat_map_app. cbn [has_a_value game_of].
    destruct (flat_map domain (objective_definitions pb)); [constructor|].
    intros x y [_ [_ ?]%Forall_app]%Forall_app. now apply spelled_iff.
  Qed.

  Lemma describes_by_items n m F X Y V : describes (named_game (by_items 0) n m F X Y V) ->
    describes (named_game in_turn n m F X Y V).
  Proof. now rewrite in_turn_by_items. Qed.

  Lemma in_slots s i : In i (slots_of s) <-> is_variable pb s i = true.
  Proof.
    unfold slots_of, dimension. now rewrite in_run, is_variable_iff, N2Nat.id.
  Qed.

  Definition locates K s ranges (there : place) :=
    forallb (fun '(r, i) => is_in K r (there i)) (combine ranges (slots_of s)).

  Lemma locates_sound K s ranges there :
    is_solved K = true -> locates K s ranges there = true ->
    all_true (located ranges (listed s (fun i => scalar K (there i)))).
  Proof.
    intros ?. unfold locates, listed. generalize (slots_of s).
    induction ranges as [|r ranges IH]; intros [|i l] H'; try constructor;
      apply andb_prop in H' as []; [now apply is_in_sound | now apply IH].
  Qed.

  Lemma length_listed s z : length (listed s z) = dimension s.
  Proof.
    unfold listed, slots_of. generalize (offset pb s).
    induction (dimension s); simpl; auto.
  Qed.

  Lemma listed_iff s a b : listed s a = listed s b <-> agree_on (is_variable pb s) a b.
  Proof.
    unfold listed, agree_on. rewrite map_ext_in_iff.
    split; intros H i Hi; now apply H, in_slots.
  Qed.

  Lemma nth_listed s z k :
    (k < dimension s)%nat -> nth k (listed s z) 0 = z (offset pb s + N.of_nat k)%N.
  Proof.
    unfold listed, slots_of. generalize (offset pb s). revert k.
    induction (dimension s) as [|n IH]; intros [|k] start ?; cbn [run_from map nth];
      rewrite ?IH; try f_equal; lia.
  Qed.

  Lemma placed_listed s z : agree_on (is_variable pb s) (placed s (listed s z)) z.
  Proof.
    intros i ?%is_variable_iff. unfold placed.
    rewrite item_nth, nth_listed; [f_equal | unfold dimension]; lia.
  Qed.

  Lemma listed_placed s l : length l = dimension s -> listed s (placed s l) = l.
  Proof.
    intros. apply (nth_ext _ _ 0 0); rewrite length_listed; [easy|]. intros k ?.
    rewrite nth_listed by easy. unfold placed. rewrite item_nth. f_equal. lia.
  Qed.

  Lemma listed_swap s a z : listed s (swap pb s a z) = listed s a.
  Proof. apply listed_iff. intros i H. unfold swap. now rewrite H. Qed.

  Lemma listed_other_swap s a z : listed (other s) (swap pb s a z) = listed (other s) z.
  Proof.
    apply listed_iff. intros i H. unfold swap. pose proof (variable_below _ _ _ H).
    rewrite variable_of_other in H by easy. now destruct (is_variable pb s i).
  Qed.

  Lemma listed_absent s z : dimension s = O -> listed s z = [].
  Proof. unfold listed, slots_of. now intros ->. Qed.

  Lemma settle_joined a b :
    settle pb (joined (listed Min a) (listed Max b)) = settle pb (swap pb Min a b).
  Proof.
    apply settle_agrees. intros i Hi. unfold joined, swap.
    destruct (is_variable pb Min i) eqn:H; apply placed_listed; [easy|].
    change Max with (other Min). now rewrite variable_of_other, H.
  Qed.

  Context {g : game}.
  Hypothesis described : describes g.
  Let arities := same_arity _ described.

  Lemma outcome_listed a b :
    outcome g (listed Min a) (listed Max b) = payoff pb (swap pb Min a b).
  Proof. rewrite (same_outcome _ described). unfold payoff. now rewrite settle_joined. Qed.

  Lemma versus_listed s z a :
    versus g s (listed s z) (listed (other s) a) = payoff pb (swap pb (other s) a z).
  Proof. destruct s; [rewrite payoff_swap_other|]; apply outcome_listed. Qed.

  Lemma for_every_pair_intro (Phi : list R -> list R -> Prop) :
    (forall z, Phi (listed Min z) (listed Max z)) -> for_every_pair g Phi.
  Proof.
    intros H. unfold for_every_pair. rewrite !arities.
    apply every_iff. intros x Hx. apply every_iff. intros y Hy.
    generalize (H (joined x y)).
    unfold joined. now rewrite listed_swap, (listed_other_swap Min), !listed_placed.
  Qed.

  Lemma some_listed s z (Phi : list R -> Prop) : Phi (listed s z) -> some (arity g s) Phi.
  Proof. rewrite arities, <- (length_listed s z). apply some_intro. Qed.

  Lemma some_points_intro {A} s (ranges : A -> list range) (at_ : A -> point) l :
    forall Phi : list (list R) -> Prop,
    (forall a, In a l -> all_true (located (ranges a) (listed s (at_ a)))) ->
    Phi (map (fun a => listed s (at_ a)) l) -> some_points g s (map ranges l) Phi.
  Proof.
    induction l as [|a l IH]; simpl; intros Phi H ?; [easy|].
    apply (some_listed s (at_ a)), and_then_intro; auto.
  Qed.

  Lemma if_present_iff s (A : Prop) :
    (dimension s = O -> A) -> all_true (if_present g s A) <-> A.
  Proof.
    unfold if_present, all_true. rewrite arities. destruct (dimension s); split; auto.
    apply Forall_inv.
  Qed.

  Lemma for_players_iff (Phi : side -> Prop) : (forall s, dimension s = O -> Phi s) ->
    all_true (for_players g Phi) <-> forall s, Phi s.
  Proof.
    intros H. split.
    - intros [Hx Hy]%Forall_app s. apply (if_present_iff s _ (H s)). now destruct s.
    - intros ?. apply Forall_both; now apply if_present_iff.
  Qed.

  Hypothesis well_formed : is_well_formed pb = true.

  Lemma member_iff s z : member g s (listed s z) <-> inside pb s z.
  Proof.
    transitivity (inside pb s (placed s (listed s z))); [apply described|].
    split; apply (inside_agrees _ well_formed); intros i ?; now rewrite placed_listed.
  Qed.

  Lemma inside_absent s z : dimension s = O -> inside pb s z.
  Proof.
    unfold inside. intros ->%(N2Nat.inj _ 0)%(set_well_formed _ well_formed s). constructor.
  Qed.

  Lemma for_all_iff s Phi :
    for_all g s Phi <-> forall z, inside pb s z -> Phi (listed s z).
  Proof.
    unfold for_all. rewrite arities. destruct (dimension s) eqn:E.
    - split; intros H; [intros z _; now rewrite listed_absent|].
      rewrite <- (listed_absent s origin E). auto using inside_absent.
    - rewrite <- E, every_iff. split; intros H.
      + intros z ?%member_iff. auto using length_listed.
      + intros l <-%listed_placed ?%member_iff. auto.
  Qed.

  Lemma present_member s z :
    inside pb s z -> all_true (if_present g s (member g s (listed s z))).
  Proof. intros ?%member_iff. now apply if_present_iff. Qed.

  Theorem saddle_point_iff z :
    saddle_point g (listed Min z) (listed Max z) <-> is_saddle pb z.
  Proof.
    unfold saddle_point. set (optimal := both (for_all _ _ _) _).
    assert (Hbest : forall s, optimal s <-> is_best pb s z).
    { intros []; apply (iff_trans (for_all_iff _ _));
        split; intros H a Ha%H; revert Ha; rewrite !outcome_listed, swap_same;
        rewrite ?(payoff_swap_other _ Min); simpl; lra. }
    assert (Hmember : forall s, member g s (both (listed Min z) (listed Max z) s) <->
      inside pb s z).
    { intros []; apply member_iff. }
    pose proof (for_players_iff _ (fun s E => proj2 (Hmember s) (inside_absent s z E)))
      as Hinside.
    assert (Hoptimal : all_true (for_players g optimal) <-> forall s, optimal s).
    { apply for_players_iff. intros [] E; apply for_all_iff; intros a _;
        rewrite !(listed_absent _ _ E); apply Rle_refl. }
    split.
    - intros [Hx Hy]%all_of_iff%Forall_app s.
      split; [apply Hmember, (proj1 Hinside Hx) | apply Hbest, (proj1 Hoptimal Hy)].
    - intros H. apply all_of_iff, Forall_both; [apply Hinside | apply Hoptimal]; intro s.
      + apply Hmember, H.
      + apply Hbest, H.
  Qed.

  Theorem no_saddle_point_intro : (forall z, ~ is_saddle pb z) -> no_saddle_point g.
  Proof.
    intros H. apply for_every_pair_intro. intros z ?%saddle_point_iff. now apply (H z).
  Qed.

  Lemma with_a_value_intro (A : Prop) :
    everywhere_defined pb -> A -> with_a_value g A.
  Proof.
    intros Hdefined HA. unfold with_a_value. generalize (value_follows _ described).
    destruct (has_a_value g) as [V|]; [|easy]. intros HV. split; [|easy].
    apply for_all_iff. intros a Ha. apply for_all_iff. intros b Hb.
    apply HV. rewrite settle_joined. now apply Hdefined, (both_inside _ well_formed Min).
  Qed.
End Meaning.
