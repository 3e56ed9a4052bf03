(** Confinements: proofs that some variables are zero wherever some facts hold. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Refutations.

(** A group of pins. That its matrix A is regular is shown by A^T A, which is definite. *)
Record group := Group { rows : list N; unknowns : list symbol; normal : gram }.

(** A zero sum without terms stands for the pair's own identity. *)
Inductive confinement :=
  | Refuted (r : refutation)
  | Cases (q : poly) (negative nonnegative : confinement)
  | ZeroSum (sum : option terms) (elements : list (N * N)) (next : confinement)
  | Pins (groups : list group).

Definition ConfinedAfter steps last := fold_right (as_split Cases Refuted) last steps.

(** Pinned symbols are filed under their slots. *)
Definition key_of s := match s with Var _ i | Con i => i end.

Definition is_listed (pinned : table (list symbol)) s :=
  existsb (fun t => match compare_symbols s t with Eq => true | _ => false end)
    (get [] pinned (key_of s)).

Definition with_pinned := fold_right (fun s => file_under (key_of s) s).

Section Confinements.
  Variables (K : constants) (targets : list symbol) (own : N * N -> fact).

  (** What is zero if a block is. Its strict factors are not, and are left out. *)
  Definition vanishing known sum : N * N -> fact :=
    let numbered := table_of (map Some (blocks sum)) in
    fun '(k, i) =>
      match get None numbered k with
      | Some b =>
          let weak := filter (fun j => negb (fst (bound_number known j))) (factors b) in
          (Zero, mul (bounds_product known weak) (nth (N.to_nat i) (basis b) zero))
      | None => (Zero, zero)
      end.

  Fixpoint pin known pinned groups :=
    match groups with
    | [] => forallb (is_listed pinned) targets
    | g :: rest =>
        let form j := lowest_terms (without (is_listed pinned) (zero_number known j)) in
        let forms := map form (rows g) in
        let b := Block [] (map (fun s => Over (atom s) 1) (unknowns g)) (normal g) in
        is_square K b && vanishes K (sub (square b) (combination forms forms)) &&
        pin known (with_pinned pinned (unknowns g)) rest
    end.

  Fixpoint confines known proof :=
    match proof with
    | Refuted r => refutes K known r
    | Cases q negative nonnegative =>
        confines (if_negative K known q) negative &&
        confines (if_nonnegative K known q) nonnegative
    | ZeroSum (Some sum) elements next =>
        cancel K known zero sum &&
        confines (learn K known (map (vanishing known sum) elements)) next
    | ZeroSum None elements next => confines (learn K known (map own elements)) next
    | Pins groups => pin known Vacant groups
    end.

  Variable env : symbol -> R.
  Hypothesis Hfits : fits K env.
  Let are_zero := Forall (fun s => env s = 0).

  Let all_zero pinned := forall i, are_zero (get [] pinned i).

  Lemma listed_is_zero pinned s : all_zero pinned -> is_listed pinned s = true -> env s = 0.
  Proof.
    intros H (t & Ht & E)%existsb_exists. destruct (compare_symbols s t) eqn:E'; try easy.
    apply compare_symbols_eq in E' as ->. apply (Forall_In (H _) _ Ht).
  Qed.

  Lemma with_pinned_zero pinned l :
    all_zero pinned -> are_zero l -> all_zero (with_pinned pinned l).
  Proof.
    intros ?. induction 1 as [|s l ? _ IH]; [easy|]. unfold all_zero. simpl.
    apply put_keeps, IH. constructor; [easy | apply IH].
  Qed.

  Lemma weak_factors_vanish known numbers : hold env known ->
    value env (bounds_product known numbers) = 0 ->
    value env (bounds_product known
      (filter (fun j => negb (fst (bound_number known j))) numbers)) = 0.
  Proof.
    intros Hknown. unfold bounds_product.
    induction numbers as [|j numbers IH]; simpl; [easy|].
    generalize (bound_number_holds _ _ j Hknown). unfold bound_holds. rewrite value_mul.
    destruct (fst _); simpl; rewrite ?value_mul; intros ? [E | E]%Rmult_integral;
      rewrite ?IH by easy; nra.
  Qed.

  Lemma vanishing_sound known p sum element :
    hold env known -> cancel K known p sum = true -> 0 <= value env p ->
    is_true_in env (vanishing known sum element).
  Proof.
    intros Hknown H Hp. destruct element as [k i]. unfold vanishing, is_true_in.
    rewrite get_table_of.
    destruct (nth_in_or_default (N.to_nat k) (map Some (blocks sum)) None)
      as [Hb | ->]; [apply in_map_iff in Hb as (b & <- & Hb) | apply value_zero].
    destruct (cancel_sound _ _ Hfits _ Hknown _ _ H Hp) as [_ Hzero].
    apply andb_prop in H as [Hsquares _]. generalize (Hzero _ Hb). unfold block_term. simpl.
    rewrite !value_mul. intros [E | E]%Rmult_integral.
    - now apply Rmult_eq_0_compat_r, weak_factors_vanish.
    - now apply Rmult_eq_0_compat_l, (square_sound _ _ Hfits _ (forallb_In Hsquares _ Hb)).
  Qed.

  Lemma pin_sound known groups : hold env known -> forall pinned,
    all_zero pinned -> pin known pinned groups = true -> are_zero targets.
  Proof.
    intros Hknown. induction groups as [|g groups IH]; cbn [pin]; intros pinned Hpinned H.
    { apply Forall_forall. intros s Hs.
      apply (listed_is_zero _ _ Hpinned), (forallb_In H _ Hs). }
    apply three_checks in H as (Hsquare & E%(vanishes_sound _ _ Hfits) & Hrest).
    apply IH with (2 := Hrest), with_pinned_zero; [easy|].
    rewrite value_sub, combination_of_zeros, Rminus_0_r in E.
    - apply Forall_forall. intros s Hs%(in_map (fun s => Over (atom s) 1)).
      destruct (In_nth _ _ zero Hs) as (i & _ & Hi).
      rewrite <- eval_atom, <- value_whole, <- Hi.
      apply (proj2 (square_sound _ _ Hfits _ Hsquare) E).
    - apply Forall_map, Forall_forall. intros j _.
      rewrite value_lowest_terms, value_without.
      transitivity (value env (zero_number known j)); [|now apply zero_number_holds].
      f_equal. extensionality s.
      destruct (is_listed pinned s) eqn:Hs; [|easy].
      now rewrite (listed_is_zero _ _ Hpinned Hs).
  Qed.

  Hypothesis own_true : forall element, is_true_in env (own element).

  Theorem confines_sound proof : forall known,
    confines known proof = true -> hold env known -> are_zero targets.
  Proof.
    induction proof as [r | q ? IH ? IH' | [sum|] elements next IH | groups]; simpl;
      intros known H Hknown.
    - now destruct (refutes_sound _ _ Hfits _ _ H).
    - apply andb_prop in H as [H H']. destruct (cases_hold K env Hfits known q Hknown);
        [now apply (IH _ H) | now apply (IH' _ H')].
    - apply andb_prop in H as [Hsum H]. apply (IH _ H), (learn_holds _ _ Hfits _ _ Hknown).
      apply Forall_map, Forall_forall. intros element _.
      apply (vanishing_sound _ _ _ _ Hknown Hsum), Req_le, eq_sym, value_zero.
    - apply (IH _ H), (learn_holds _ _ Hfits _ _ Hknown), Forall_map, Forall_forall. auto.
    - apply (pin_sound _ _ Hknown Vacant (fun _ => Forall_nil _) H).
  Qed.
End Confinements.

(** A sum does not depend on whether the last inequality is strict. *)
Lemma same_sum (K : constants) known q positive t
    (strict := learn K known [(Positive, q)]) (weak := learn K known [(Nonnegative, q)]) :
  cancel K strict (bounds_product strict positive) t =
  cancel K weak (bounds_product weak positive) t.
Proof.
  assert (E : bounds_product strict = bounds_product weak).
  { extensionality numbers. unfold bounds_product, bound_number. f_equal. apply map_ext.
    intro j. destruct known. simpl. rewrite !get_put. now destruct (_ =? _)%N. }
  unfold cancel, sum_of, block_term. rewrite E. now destruct known.
Qed.
