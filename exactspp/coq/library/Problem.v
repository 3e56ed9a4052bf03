(** A problem, and what a saddle point of it is. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Definitions.

Inductive side := Min | Max.

Definition other s := match s with Min => Max | Max => Min end.
Definition sign s := match s with Min => 1 | Max => -1 end.
Definition signed s p := match s with Min => p | Max => opp p end.
Definition both {A} (for_x for_y : A) s := match s with Min => for_x | Max => for_y end.
Definition for_both (check : side -> bool) := check Min && check Max.

Lemma sign_other s : sign (other s) = - sign s.
Proof. destruct s; simpl; lra. Qed.

Lemma value_signed env s p : value env (signed s p) = sign s * value env p.
Proof. destruct s; simpl; rewrite ?value_opp; lra. Qed.

Lemma both_eq {A} (f : side -> A) s : both (f Min) (f Max) s = f s.
Proof. now destruct s. Qed.

Lemma for_both_sound {check} : for_both check = true -> forall s, check s = true.
Proof. now intros []%andb_prop []. Qed.

Lemma both_sides (P : side -> Prop) s : P s -> P (other s) -> forall t, P t.
Proof. now destruct s, t. Qed.

Record problem := Problem {
  count : side -> N;
  constraints : side -> list condition;  (* the equalities, then the inequalities *)
  set_definitions : side -> list definition;
  objective_definitions : list definition;
  objective : expr
}.

Definition assign P d : point := fun i => if (i =? slot d)%N then result P d else P i.

(** Whether the definitions fill the slots from n on, and each uses only earlier ones. *)
Fixpoint in_order n l :=
  match l with
  | [] => true
  | d :: rest =>
      (slot d =? n)%N && arguments_use_only (fun i => i <? n)%N d &&
      in_order (N.succ n) rest
  end.

Lemma assign_in_order l : forall n P (Q := fold_left assign l P), in_order n l = true ->
  (forall i, (i < n \/ n + N.of_nat (length l) <= i)%N -> Q i = P i) /\
  (forall d, In d l -> Q (slot d) = result Q d).
Proof.
  induction l as [|d l IH]; cbn -[N.of_nat]; intros n P; [easy|].
  intros (Hd%N.eqb_eq & Huses & [Hkeeps Hsets]%(IH _ (assign P d)))%three_checks.
  assert (Houtside : forall i, (i < n \/ n + N.of_nat (S (length l)) <= i)%N ->
                     fold_left assign l (assign P d) i = P i).
  { intros i Hi. rewrite Hkeeps by lia. unfold assign.
    destruct (N.eqb_spec i (slot d)); [lia | easy]. }
  split; [easy|]. intros d' [<- | ?]; auto.
  rewrite Hkeeps by lia. unfold assign at 1. rewrite N.eqb_refl.
  apply same_result, (arguments_agree _ _ _ _ Huses). intros i ?%N.ltb_lt. symmetry. auto.
Qed.

Lemma slots_in_order l : forall n, in_order n l = true ->
  map slot l = run_from n (length l) /\
  forall d, In d l -> arguments_use_only (fun i => i <? slot d)%N d = true.
Proof.
  induction l as [|d l IH]; simpl; intro n; [easy|].
  intros (<-%N.eqb_eq & ? & [-> ?]%IH)%three_checks.
  split; [easy|]. intros d' [<- | ?]; auto.
Qed.

Section Problem.
  Variable pb : problem.

  Definition size := (count pb Min + count pb Max)%N.
  Definition offset := both 0%N (count pb Min).
  Definition is_variable s i := (offset s <=? i)%N && (i <? offset s + count pb s)%N.

  Definition definitions :=
    set_definitions pb Min ++ set_definitions pb Max ++ objective_definitions pb.

  Definition width := (size + N.of_nat (length definitions))%N.

  (** Give each definition its value, from the variables of z. *)
  Definition settle (z : point) :=
    fold_left assign definitions (fun i => if (i <? size)%N then z i else 0).

  Definition conditions s := constraints pb s ++ flat_map domain (set_definitions pb s).
  Definition inside s z := satisfies (settle z) (conditions s).
  Definition payoff z := interpret (settle z) (objective pb).

  (** z, with the variables of one player taken from a. *)
  Definition swap s (a z : point) : point := fun i => if is_variable s i then a i else z i.

  (** What player s minimises. *)
  Definition cost s := match s with Min => objective pb | Max => Opp (objective pb) end.

  Lemma interpret_cost s z : interpret (settle z) (cost s) = sign s * payoff z.
  Proof. destruct s; unfold payoff; simpl; lra. Qed.

  Definition is_best s z :=
    forall a, inside s a -> sign s * payoff z <= sign s * payoff (swap s a z).

  Definition is_saddle z := forall s, inside s z /\ is_best s z.

  Definition everywhere_defined :=
    forall z, (forall s, inside s z) -> satisfies (settle z) (flat_map domain definitions).

  Definition belongs_to s :=
    let is_own_definition := is_among (map slot (set_definitions pb s)) in
    fun i => is_variable s i || is_own_definition i.

  (** What the format asks of a problem. A set must not depend on the other player. *)
  Definition is_well_formed :=
    let end_ := width in
    in_order size definitions && uses_only (fun i => i <? end_)%N (objective pb) &&
    for_both (fun s =>
      all_use_only (belongs_to s) (conditions s) &&
      forallb (arguments_use_only (belongs_to s)) (set_definitions pb s) &&
      ((0 <? count pb s)%N || (length (conditions s) =? 0)%nat)).

  Lemma is_variable_iff s i :
    is_variable s i = true <-> (offset s <= i < offset s + count pb s)%N.
  Proof.
    split; [now intros [?%N.leb_le ?%N.ltb_lt]%andb_prop|].
    intros [?%N.leb_le ?%N.ltb_lt]. now apply andb_true_intro.
  Qed.

  Lemma variable_below s i : is_variable s i = true -> (i < size)%N.
  Proof. intros ?%is_variable_iff. unfold size. destruct s; simpl in *; lia. Qed.

  Lemma variable_of_other s i : (i < size)%N ->
    is_variable (other s) i = negb (is_variable s i).
  Proof.
    intros. apply eq_true_iff_eq.
    rewrite negb_true_iff, <- not_true_iff_false, !is_variable_iff.
    unfold size in *. destruct s; simpl; lia.
  Qed.

  Lemma settle_agrees a b : (forall i, (i < size)%N -> a i = b i) -> settle a = settle b.
  Proof.
    intros H. unfold settle. f_equal. extensionality i.
    destruct (N.ltb_spec i size); auto.
  Qed.

  Lemma settle_swap_other s a z : settle (swap (other s) a z) = settle (swap s z a).
  Proof.
    apply settle_agrees. intros i Hi. unfold swap. rewrite variable_of_other by easy.
    now destruct (is_variable s i).
  Qed.

  Lemma payoff_swap_other s a z : payoff (swap (other s) a z) = payoff (swap s z a).
  Proof. unfold payoff. now rewrite settle_swap_other. Qed.

  Lemma swap_same s z : swap s z z = z.
  Proof. extensionality i. unfold swap. now destruct (is_variable s i). Qed.

  Lemma swap_left s a b z : swap s (swap s a b) z = swap s a z.
  Proof. extensionality i. unfold swap. now destruct (is_variable s i). Qed.

  Lemma swap_right s a b z : swap s a (swap s b z) = swap s a z.
  Proof. extensionality i. unfold swap. now destruct (is_variable s i). Qed.

  Lemma set_definitions_included s : incl (set_definitions pb s) definitions.
  Proof. unfold definitions. destruct s; auto with datatypes. Qed.

  Hypothesis well_formed : is_well_formed = true.

  Lemma definitions_in_order : in_order size definitions = true.
  Proof. apply (three_checks _ _ _ well_formed). Qed.

  Lemma objective_within : uses_only (fun i => i <? width)%N (objective pb) = true.
  Proof. apply (three_checks _ _ _ well_formed). Qed.

  Lemma set_well_formed s :
    all_use_only (belongs_to s) (conditions s) = true /\
    forallb (arguments_use_only (belongs_to s)) (set_definitions pb s) = true /\
    (count pb s = 0%N -> conditions s = []).
  Proof.
    apply andb_prop in well_formed as [_ H].
    destruct (three_checks _ _ _ (for_both_sound H s)) as (? & ? & Hcount).
    repeat split; auto. intros E. rewrite E in Hcount. now destruct (conditions s).
  Qed.

  Lemma settle_variable z i : (i < size)%N -> settle z i = z i.
  Proof.
    intros H. unfold settle.
    rewrite (proj1 (assign_in_order _ _ _ definitions_in_order)); auto.
    now apply N.ltb_lt in H as ->.
  Qed.

  Lemma settle_beyond z i : (width <= i)%N -> settle z i = 0.
  Proof.
    intros H. unfold settle.
    rewrite (proj1 (assign_in_order _ _ _ definitions_in_order)); auto.
    unfold width in H. destruct (N.ltb_spec i size); [lia | easy].
  Qed.

  Lemma settle_definition z d : In d definitions -> settle z (slot d) = result (settle z) d.
  Proof. apply (assign_in_order _ _ _ definitions_in_order). Qed.

  (** The variables fix all slots, since each definition uses only earlier ones. *)
  Theorem is_settled (P z : point) :
    (forall i, (i < size)%N -> P i = z i) -> (forall i, (width <= i)%N -> P i = 0) ->
    (forall d, In d definitions -> (size <= slot d < width)%N ->
       same_arguments P (settle z) d -> P (slot d) = result (settle z) d) ->
    P = settle z.
  Proof.
    intros Hvariables Hbeyond Hdefinitions. extensionality i.
    induction i as [i IH] using (well_founded_ind N.lt_wf_0).
    destruct (N.le_gt_cases size i); [|rewrite settle_variable; auto].
    destruct (N.le_gt_cases width i); [rewrite settle_beyond; auto|].
    destruct (slots_in_order _ _ definitions_in_order) as [Hslots Huses].
    assert (In i (map slot definitions)) as (d & <- & Hd)%in_map_iff.
    { rewrite Hslots. now apply in_run. }
    rewrite settle_definition by easy. apply Hdefinitions; auto.
    apply (arguments_agree _ _ _ _ (Huses _ Hd)). intros j ?%N.ltb_lt. auto.
  Qed.
End Problem.
