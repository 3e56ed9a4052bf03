(** The problem as it was written, and the check that it is the one that the rules see. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Wording.

(** * Polynomials in the slots *)

Definition read_at (P : point) := setting no_constants (fun _ => P).
Definition multiplied_out := expand (variable 0).

Lemma value_multiplied_out P e : value (read_at P) (multiplied_out e) = interpret P e.
Proof.
  unfold multiplied_out. rewrite value_expand. f_equal. extensionality i.
  apply value_variable.
Qed.

(** Only a number passes. *)
Definition plainly := surely no_constants.

Lemma plainly_sound P r p : plainly r p = true -> relates r (value (read_at P) p).
Proof. now apply surely_sound, setting_fits. Qed.

Global Opaque plainly.

Definition same_poly p q :=
  proportional (denominator q) (numerator p) (denominator p) (numerator q).

Lemma same_poly_sound env p q : same_poly p q = true -> value env p = value env q.
Proof.
  intros H%(proportional_sound env).
  pose proof (denominator_positive p). pose proof (denominator_positive q).
  apply (Rmult_eq_reg_l (real (denominator q))); [|lra].
  unfold value, Rdiv. rewrite <- Rmult_assoc, H. field. lra.
Qed.

(** A guess at the number c with p = c * q, which [is_multiple] checks. *)
Definition factor_between p q :=
  let a := leading (numerator p) in let b := leading (numerator q) in
  lowest_terms (Over (Const (a * b * denominator q)) (b * b * denominator p)).

Definition is_multiple p q := same_poly p (mul (factor_between p q) q).

Lemma is_multiple_sound env p q :
  is_multiple p q = true -> value env p = value env (factor_between p q) * value env q.
Proof. intros ->%(same_poly_sound env). apply value_mul. Qed.

Definition is_multiple_by r p q :=
  same_poly p q ||| (is_multiple p q &&& plainly r (factor_between p q)).

Lemma is_multiple_by_sound P r p q : is_multiple_by r p q = true -> relates r 1 ->
  exists c, relates r c /\ value (read_at P) p = c * value (read_at P) q.
Proof.
  intros [H | [H ?]%andb_prop]%orb_prop ?.
  - exists 1. now rewrite (same_poly_sound _ _ _ H), Rmult_1_l.
  - eexists. split; [|apply is_multiple_sound, H]. now apply plainly_sound.
Qed.

(** * Formulas *)

Definition is_consistent pb (P : point) :=
  forall d, In d (definitions pb) -> P (slot d) = result P d.

(** A problem, and a way to shorten polynomials by what its definitions say. *)
Record context := Context {
  subject : problem;
  shorten : poly -> poly;
  shorten_law : forall P p, is_consistent subject P ->
    value (read_at P) (shorten p) = value (read_at P) p
}.

Definition without_radicals pb := Context pb (fun p => p) (fun _ _ _ => eq_refl).

Definition provided (check : bool) (p : poly) := if check then Some p else None.

Lemma provided_sound check p q : provided check p = Some q -> check = true /\ q = p.
Proof. destruct check; now intros [=]. Qed.

Section Formulas.
  Variable C : context.

  (** The reading unfolds to the statement's text. There is no polynomial if a check fails.
      The two agree even where a divisor is zero, with the number that Coq gives to that. *)
  Record formula := Formula {
    reading : point -> R;
    polynomial : option poly;
    polynomial_law : forall P p, is_consistent (subject C) P -> polynomial = Some p ->
      reading P = value (read_at P) p
  }.

  Definition Plain (e : expr) : formula.
  Proof.
    refine (Formula (fun P => interpret P e) (Some (shorten C (multiplied_out e))) _).
    abstract (intros P p ? [= <-]; now rewrite shorten_law, value_multiplied_out).
  Defined.

  (** How to find the polynomial of f a b from those of a and b. *)
  Definition derives (f : R -> R -> R) (rule : poly -> poly -> option poly) :=
    forall P p q r, is_consistent (subject C) P -> rule p q = Some r ->
      f (value (read_at P) p) (value (read_at P) q) = value (read_at P) r.

  Definition binary {f rule} (law : derives f rule) (a b : formula) : formula.
  Proof.
    refine (Formula (fun P => f (reading a P) (reading b P))
      match polynomial a, polynomial b with
      | Some p, Some q => rule p q
      | _, _ => None
      end _).
    abstract (intros P r HP;
      destruct (polynomial a) eqn:Ha, (polynomial b) eqn:Hb; try easy;
      rewrite (polynomial_law a _ _ HP Ha), (polynomial_law b _ _ HP Hb); now apply law).
  Defined.

  Definition unary {f : R -> R} {rule} (law : derives (fun _ => f) (fun _ => rule)) a :=
    binary law a a.

  Definition times p q := shorten C (mul p q).
  Definition raised p k := Nat.iter k (times p) one.

  Lemma value_times P p q : is_consistent (subject C) P ->
    value (read_at P) (times p q) = value (read_at P) p * value (read_at P) q.
  Proof. intros. unfold times. now rewrite shorten_law, value_mul. Qed.

  Lemma value_raised P p k : is_consistent (subject C) P ->
    value (read_at P) (raised p k) = value (read_at P) p ^ k.
  Proof.
    intros. induction k as [|k IH]; [apply value_one|].
    simpl. rewrite value_times, <- IH; easy.
  Qed.

  Lemma plus_law : derives Rplus (fun p q => Some (add p q)).
  Proof. intros P p q r _ [= <-]. now rewrite value_add. Qed.

  Lemma minus_law : derives Rminus (fun p q => Some (sub p q)).
  Proof. intros P p q r _ [= <-]. now rewrite value_sub. Qed.

  Lemma times_law : derives Rmult (fun p q => Some (times p q)).
  Proof. intros P p q r ? [= <-]. now rewrite value_times. Qed.

  Lemma negation_law : derives (fun _ => Ropp) (fun _ p => Some (opp p)).
  Proof. intros P p q r _ [= <-]. now rewrite value_opp. Qed.

  Lemma power_law k : derives (fun _ x => x ^ k) (fun _ p => Some (raised p k)).
  Proof. intros P p q r ? [= <-]. now rewrite value_raised. Qed.

  (** The divisor must come to a number other than zero. *)
  Lemma division_law :
    derives Rdiv (fun p q => provided (is_multiple one q) (mul p (factor_between one q))).
  Proof.
    intros P p q r _ [H%(is_multiple_sound (read_at P)) ->]%provided_sound.
    rewrite value_one in H. rewrite value_mul.
    apply Rmult_eq_compat_l. rewrite <- (Rmult_1_l (/ _)), H. field. nra.
  Qed.

  Definition Plus := binary plus_law.
  Definition Minus := binary minus_law.
  Definition Times := binary times_law.
  Definition Divided := binary division_law.
  Definition Negated := unary negation_law.
  Definition Raised a k := unary (power_law k) a.

  (** * Comparisons *)

  Inductive comparator := AtMost | AtLeast | EqualTo | OtherThan.
  Record link := Link { comparator_of : comparator; on_left : formula; on_right : formula }.

  Definition says P l :=
    let a := reading (on_left l) P in let b := reading (on_right l) P in
    match comparator_of l with
    | AtMost => a <= b | AtLeast => a >= b | EqualTo => a = b | OtherThan => a <> b
    end.

  Definition fact_of_link l : option fact :=
    match polynomial (on_left l), polynomial (on_right l) with
    | Some p, Some q => Some
        match comparator_of l with
        | AtMost => (Nonnegative, sub q p) | AtLeast => (Nonnegative, sub p q)
        | EqualTo => (Zero, sub p q) | OtherThan => (Nonzero, sub p q)
        end
    | _, _ => None
    end.

  Fixpoint facts_of_links links :=
    match links with
    | [] => Some []
    | l :: rest =>
        match fact_of_link l, facts_of_links rest with
        | Some f, Some others => Some (f :: others)
        | _, _ => None
        end
    end.

  Definition facts_of_conditions : list condition -> list fact :=
    map (fun c => (fst c, shorten C (multiplied_out (snd c)))).

  (** Whether f follows from g alone. *)
  Definition follows_from (f g : fact) :=
    match fst f, fst g with
    | Zero, Zero => is_multiple_by Nonzero (snd f) (snd g)
    | Nonnegative, Nonnegative => is_multiple_by Positive (snd f) (snd g)
    | Nonzero, Nonzero => is_multiple_by Nonzero (snd f) (snd g)
    | _, _ => false
    end.

  (** Each fact is given with the place of the one that it follows from, if it needs one. *)
  Definition all_follow (wanted : list fact) (places : list N) (known : list fact) :=
    let numbered := get (Zero, zero) (table_of known) in
    (length wanted =? length places)%nat &&
    forallb (fun '(f, i) => follows_from f (numbered i) ||| plainly (fst f) (snd f))
      (combine wanted places).

  (** Comparisons, in the groups in which they are written, and where each of them is found
      among the problem's conditions and each of those among them. *)
  Record wording := Wording {
    groups : list (list link);
    among_conditions : list N;
    among_links : list N
  }.

  Definition worded w P :=
    all_of (map (fun group => all_of (map (says P) group)) (groups w)).

  (** The wording follows from the first conditions, and implies the second. *)
  Definition lies_between stronger w weaker :=
    match facts_of_links (concat (groups w)) with
    | Some stated =>
        all_follow stated (among_conditions w) stronger &&
        all_follow weaker (among_links w) stated
    | None => false
    end.

  Section AtPoint.
    Variable P : point.
    Hypothesis consistent : is_consistent (subject C) P.
    Let all_hold := Forall (is_true_in (read_at P)).

    Lemma facts_of_links_iff links : forall stated,
      facts_of_links links = Some stated -> Forall (says P) links <-> all_hold stated.
    Proof.
      induction links as [|[c a b] links IH]; simpl.
      { intros _ [= <-]. split; constructor. }
      unfold fact_of_link. simpl.
      destruct (polynomial a) eqn:Ha, (polynomial b) eqn:Hb, (facts_of_links links);
        try easy.
      intros _ [= <-]. unfold all_hold. rewrite !Forall_cons_iff, (IH _ eq_refl).
      apply and_iff_compat_r. unfold says, is_true_in. simpl.
      rewrite (polynomial_law a _ _ consistent Ha), (polynomial_law b _ _ consistent Hb).
      destruct c; simpl; rewrite value_sub; lra.
    Qed.

    Lemma facts_of_conditions_iff l : all_hold (facts_of_conditions l) <-> satisfies P l.
    Proof.
      apply (iff_trans (Forall_map _ _ _)). split; apply Forall_impl; intro c;
        unfold is_true_in; simpl; now rewrite shorten_law, value_multiplied_out.
    Qed.

    Lemma follows_from_sound f g :
      follows_from f g = true -> is_true_in (read_at P) g -> is_true_in (read_at P) f.
    Proof.
      destruct f as [[] p], g as [[] q]; try easy; unfold follows_from, is_true_in;
        intros (c & Hc & ->)%(is_multiple_by_sound P); simpl in *; nra.
    Qed.

    Lemma all_follow_sound wanted places known :
      all_follow wanted places known = true -> all_hold known -> all_hold wanted.
    Proof.
      intros [E%Nat.eqb_eq H]%andb_prop Hknown.
      rewrite <- (proj1 (combine_parts _ _ E)). apply Forall_map, Forall_forall.
      intros [f i] [Hf | Hf]%(forallb_In H)%orb_prop; [|now apply plainly_sound].
      apply (follows_from_sound _ _ Hf). rewrite get_table_of.
      apply Forall_nth_default; [easy | apply value_zero].
    Qed.

    Lemma worded_iff w : worded w P <-> Forall (says P) (concat (groups w)).
    Proof.
      unfold worded. rewrite all_of_iff, Forall_concat.
      apply (iff_trans (Forall_map _ _ _)).
      split; apply Forall_impl; intro group;
        rewrite all_of_iff; unfold all_true; now rewrite Forall_map.
    Qed.

    Lemma lies_between_sound stronger w weaker :
      lies_between (facts_of_conditions stronger) w (facts_of_conditions weaker) = true ->
      (satisfies P stronger -> worded w P) /\ (worded w P -> satisfies P weaker).
    Proof.
      unfold lies_between. destruct (facts_of_links _) eqn:E; [|easy]. intros []%andb_prop.
      rewrite worded_iff, (facts_of_links_iff _ _ E), <- !facts_of_conditions_iff.
      split; eapply all_follow_sound; eassumption.
    Qed.
  End AtPoint.

  (** * The problem *)

  Variables (written_objective : formula) (written_set : side -> wording).
  Variable valued : wording.  (* the conditions under which F has a value *)
  Let pb := subject C.

  Definition written_game := Game (both (dimension pb Min) (dimension pb Max))
    (fun x y => reading written_objective (settle pb (joined pb x y)))
    (both (fun x => worded (written_set Min) (settle pb (placed pb Min x)))
          (fun y => worded (written_set Max) (settle pb (placed pb Max y))))
    match groups valued with
    | [] => None
    | _ => Some (fun x y => worded valued (settle pb (joined pb x y)))
    end.

  Definition is_faithful :=
    is_well_formed pb &&
    match polynomial written_objective with
    | Some p => same_poly p (shorten C (multiplied_out (objective pb)))
    | None => false
    end &&
    for_both (fun s =>
      let own := facts_of_conditions (conditions pb s) in
      lies_between own (written_set s) own) &&
    lies_between (facts_of_conditions (flat_map domain (definitions pb))) valued
      (facts_of_conditions (flat_map domain (objective_definitions pb))).

  Theorem written_rule g : written_game = g -> is_faithful = true -> describes pb g.
  Proof.
    intros <- (Hformed & Hobjective & Hsets & Hvalued)%four_checks.
    assert (HP : forall z, is_consistent pb (settle pb z)).
    { intros z d. now apply settle_definition. }
    split.
    - now intros [].
    - intros x y. destruct (polynomial written_objective) eqn:E; [|easy].
      cbn [outcome written_game]. rewrite (polynomial_law _ _ _ (HP _) E).
      rewrite (same_poly_sound _ _ _ Hobjective), shorten_law by apply HP.
      apply value_multiplied_out.
    - intros [] l; apply iff_sym, (lies_between_sound _ (HP _)), (for_both_sound Hsets).
    - pose proof (fun z => lies_between_sound _ (HP z) _ _ _ Hvalued) as H.
      cbn [has_a_value written_game]. destruct (groups valued) eqn:E.
      + intro z. apply H. unfold worded. now rewrite E.
      + intros x y. apply H.
  Qed.
End Formulas.
