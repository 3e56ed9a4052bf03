(** How statements are worded.

    A statement quantifies over each variable by its name. The definitions here unfold to
    just that, so the kernel sees the theorems below and the statement as one formula. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Sets.

Fixpoint every n (Phi : list R -> Prop) :=
  match n with O => Phi [] | S k => forall a : R, every k (fun l => Phi (a :: l)) end.

Fixpoint some n (Phi : list R -> Prop) :=
  match n with O => Phi [] | S k => exists a : R, some k (fun l => Phi (a :: l)) end.

Fixpoint all_of (l : list Prop) :=
  match l with [] => True | [A] => A | A :: rest => A /\ all_of rest end.

Definition and_then l (A : Prop) := match l with [] => A | _ => all_of l /\ A end.
Definition all_true := Forall (fun A : Prop => A).

Lemma every_iff n : forall Phi, every n Phi <-> forall l, length l = n -> Phi l.
Proof.
  induction n as [|n IH]; simpl; split; auto; try now intros ? [].
  - intros H [|a l] [=]. now apply (proj1 (IH _) (H a)).
  - intros H a. apply IH. intros l <-. now apply H.
Qed.

Lemma some_intro l : forall Phi : list R -> Prop, Phi l -> some (length l) Phi.
Proof. induction l as [|a l IH]; simpl; [easy|]. exists a. now apply IH. Qed.

Lemma all_of_iff l : all_of l <-> all_true l.
Proof.
  unfold all_true. induction l as [|A l IH]; [easy|].
  rewrite Forall_cons_iff, <- IH. destruct l; simpl; tauto.
Qed.

Lemma and_then_intro l (A : Prop) : all_true l -> A -> and_then l A.
Proof. rewrite <- all_of_iff. now destruct l. Qed.

Definition equal (a b : list R) := map (fun '(x, y) => x = y) (combine a b).

Lemma equal_iff a : forall b, length a = length b -> all_true (equal a b) <-> a = b.
Proof.
  unfold all_true, equal. induction a as [|x a IH]; intros [|y b] H; try discriminate.
  { split; constructor. }
  simpl. rewrite Forall_cons_iff, IH by now injection H.
  split; [now intros [-> ->] | now intros [=]].
Qed.

Definition only_if (condition : bool) (A : Prop) := if condition then [A] else [].

Lemma only_if_intro b (A : Prop) : (b = true -> A) -> all_true (only_if b A).
Proof. destruct b; repeat constructor; auto. Qed.

(** * Where a number lies *)

(** An algebraic number comes with its equation, in which it is the only slot. *)
Inductive range :=
  | Exactly (q : ratio)
  | Within (low high : ratio)
  | Solving (equation : expr) (low high : ratio).

Definition lies_in r x :=
  match r with
  | Exactly q => x = of_ratio q
  | Within low high => of_ratio low <= x <= of_ratio high
  | Solving e low high => of_ratio low <= x <= of_ratio high /\ interpret (fun _ => x) e = 0
  end.

Definition located (ranges : list range) l :=
  map (fun '(r, x) => lies_in r x) (combine ranges l).

Definition is_between K low high p :=
  surely K Nonnegative (sub p (constant low)) &&
  surely K Nonnegative (sub (constant high) p).

(** A polynomial with p for every symbol. Reducing at each step keeps it short. *)
Fixpoint at_scalar K p h :=
  match h with
  | Const _ => Over h 1
  | Node _ r f => add (at_scalar K p r) (reduce (equations K) (mul p (at_scalar K p f)))
  end.

Definition solves_equation K e p :=
  vanishes K (at_scalar K p (numerator (expand (fun _ => Over (atom (Con 0)) 1) e))).

Lemma solves_equation_sound K env e p :
  fits K env -> solves_equation K e p = true -> interpret (fun _ => value env p) e = 0.
Proof.
  intros Hfits H%(vanishes_sound _ _ Hfits). set (there := fun _ : N => Over _ 1) in H.
  assert (E : forall h, value env (at_scalar K p h) = eval (fun _ => value env p) h).
  { induction h as [|s r IHr f IHf]; simpl; [apply value_whole|].
    now rewrite value_add, (reduced _ _ Hfits), value_mul, IHr, IHf. }
  transitivity (value (fun _ => value env p) (expand there e)).
  - rewrite value_expand. unfold seen, there. now rewrite value_whole, eval_atom.
  - apply Rmult_eq_0_compat_r. now rewrite <- E.
Qed.

Definition is_in K r p :=
  match r with
  | Exactly q => vanishes K (sub p (constant q))
  | Within low high => is_between K low high p
  | Solving e low high => is_between K low high p && solves_equation K e p
  end.

Lemma is_in_sound K r p :
  is_solved K = true -> is_in K r p = true -> lies_in r (scalar K p).
Proof.
  intros Hfits%(setting_fits K (fun _ => origin)).
  assert (Hbetween : forall low high,
    is_between K low high p = true -> lies_in (Within low high) (scalar K p)).
  { intros ? ? [Ha%(surely_sound _ _ Hfits) Hb%(surely_sound _ _ Hfits)]%andb_prop.
    unfold constant in *. rewrite value_sub, value_number in Ha, Hb. simpl in *.
    unfold scalar, of_ratio. lra. }
  destruct r; [|apply Hbetween|]; unfold is_in, constant.
  - intros H%(vanishes_sound _ _ Hfits). rewrite value_sub, value_number in H.
    now apply Rminus_diag_uniq.
  - now intros [?%Hbetween ?%(solves_equation_sound _ _ _ _ Hfits)]%andb_prop.
Qed.

(** * A problem as the statement defines it *)

Record game := Game {
  arity : side -> nat;
  outcome : list R -> list R -> R;
  member : side -> list R -> Prop;
  has_a_value : option (list R -> list R -> Prop)  (* if F could lack one *)
}.

Section Phrases.
  Variable g : game.

  (** A player without variables is not mentioned. *)
  Definition if_present s (A : Prop) := match arity g s with O => [] | _ => [A] end.
  Definition for_players (Phi : side -> Prop) :=
    if_present Min (Phi Min) ++ if_present Max (Phi Max).

  Definition for_all s (Phi : list R -> Prop) :=
    match arity g s with O => Phi [] | n => every n (fun l => member g s l -> Phi l) end.

  Definition for_some s (Phi : list R -> Prop) :=
    some (arity g s) (fun l => and_then (if_present s (member g s l)) (Phi l)).

  Definition for_every_pair (Phi : list R -> list R -> Prop) :=
    every (arity g Min) (fun x => every (arity g Max) (Phi x)).

  (** There are points of a player in these ranges, and together they meet Phi. *)
  Fixpoint some_points s (places : list (list range)) (Phi : list (list R) -> Prop) :=
    match places with
    | [] => Phi []
    | ranges :: rest =>
        some (arity g s) (fun l =>
          and_then (located ranges l)
            (some_points s rest (fun points => Phi (l :: points))))
    end.

  Definition saddle_point x y := all_of (
    for_players (fun s => member g s (both x y s)) ++
    for_players (both (for_all Min (fun x' => outcome g x y <= outcome g x' y))
                      (for_all Max (fun y' => outcome g x y' <= outcome g x y)))).

  Definition no_saddle_point := for_every_pair (fun x y => ~ saddle_point x y).

  Definition with_a_value (A : Prop) :=
    match has_a_value g with
    | None => A
    | Some V => for_all Min (fun x => for_all Max (V x)) /\ A
    end.

  Definition versus s own others := both (outcome g own others) (outcome g others own) s.
End Phrases.

(** Item i of a list, or else 0. *)
Fixpoint item (l : list R) (i : N) :=
  match l with
  | [] => 0
  | a :: rest => match i with N0 => a | _ => item rest (N.pred i) end
  end.

Lemma item_nth l : forall i, item l i = nth (N.to_nat i) l 0.
Proof.
  induction l as [|a l IH]; intro i; [now destruct (N.to_nat i)|].
  destruct i as [|p]; [easy|]. cbn [item]. rewrite IH.
  now replace (N.to_nat (N.pos p)) with (S (N.to_nat (N.pred (N.pos p)))) by lia.
Qed.

(** A function of n reals, and two ways to give it the items of a list. The first is quick
    on a statement's variables. The second is quick to compare, on an unknown list. *)
Fixpoint taking n T : Type := match n with O => T | S k => R -> taking k T end.

Fixpoint in_turn T n : taking n T -> list R -> T :=
  match n with
  | O => fun f _ => f
  | S k => fun f l => in_turn T k (f (hd 0 l)) (tl l)
  end.

Fixpoint by_items start T n : taking n T -> list R -> T :=
  match n with
  | O => fun f _ => f
  | S k => fun f l => by_items (N.succ start) T k (f (item l start)) l
  end.

Lemma in_turn_by_items : in_turn = by_items 0.
Proof.
  extensionality T. extensionality n. extensionality f. extensionality l.
  assert (H : forall k, nth k l 0 = item l (0 + N.of_nat k)).
  { intro. rewrite item_nth. f_equal. lia. }
  revert f H. generalize l at 1 3. generalize 0%N.
  induction n as [|n IH]; intros start rest f H; [easy|]. simpl.
  replace (hd 0 rest) with (item l start).
  - apply IH. intro k. rewrite N.add_succ_comm, <- Nat2N.inj_succ, <- H.
    now destruct rest, k.
  - specialize (H O). rewrite N.add_0_r in H. now destruct rest.
Qed.

(** The game of a statement's own F, X, Y and F_has_a_value. *)
Definition named_game (apply : forall T n, taking n T -> list R -> T) n m F X Y V :=
  let on_pairs T (f : taking n (taking m T)) x := apply T m (apply _ n f x) in
  Game (both n m) (on_pairs R F) (both (apply Prop n X) (apply Prop m Y))
    (option_map (on_pairs Prop) V).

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
