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
