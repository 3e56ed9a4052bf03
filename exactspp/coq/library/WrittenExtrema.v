(** Written absolute values, and maxima and minima of any number of arguments. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Lookups.

Section WrittenAbsolute.
  Variable C : context.

  Lemma abs_law (e : lookup (subject C) (fun _ => Rabs)) :
    derives C (fun _ => Rabs) (fun _ p =>
      let b := its_second C e in
      provided (is_found e && (same_poly p b || same_poly p (opp b))) (its_value C e)).
  Proof.
    intros P _ p r HP [[He [H | H]%orb_prop]%andb_prop ->]%provided_sound;
      now rewrite (same_poly_sound _ _ _ H), (its_law C e P He HP), ?value_opp, ?Rabs_Ropp.
  Qed.

  Lemma rational_abs_law : derives C (fun _ => Rabs) (fun _ p =>
    if plainly Nonnegative p then Some p else provided (plainly Positive (opp p)) (opp p)).
  Proof.
    intros P _ p r _. destruct (plainly Nonnegative p) eqn:H.
    - intros [= <-]. now apply Rabs_right, (plainly_sound P Nonnegative).
    - intros [Hp%(plainly_sound P) ->]%provided_sound. rewrite value_opp in *.
      apply Rabs_left. simpl in Hp. lra.
  Qed.

  Lemma even_power_law k : derives C (fun _ x => Rabs x ^ k)
    (fun _ p => provided (Nat.even k) (raised C p k)).
  Proof.
    intros P _ p r HP [[m ->]%Nat.even_spec ->]%provided_sound.
    now rewrite value_raised, !pow_mult, pow2_abs.
  Qed.

  Definition Defined_abs e := unary C (abs_law e).
  Definition Rational_abs := unary C rational_abs_law.
  Definition Even_power_of_abs a k := unary C (even_power_law k) a.
End WrittenAbsolute.

(** Two extrema are equal if the same numbers bound all that they are taken over. *)
Section WrittenExtrema.
  Variables (C : context) (s : side).

  Let pick := both Rmin Rmax s.
  Let within u x := u <= sign s * x.
  Let all_within P u := Forall (fun p => within u (value (read_at P) p)).

  Lemma pick_within u x y : within u (pick x y) <-> within u x /\ within u y.
  Proof. unfold within, pick. destruct s; simpl; unfold Rmin, Rmax; case Rle_dec; lra. Qed.

  Fixpoint picked P (a : formula C) others :=
    match others with
    | [] => reading C a P
    | b :: rest => pick (reading C a P) (picked P b rest)
    end.

  Fixpoint polynomials (l : list (formula C)) :=
    match l with
    | [] => Some []
    | a :: rest =>
        match polynomial C a, polynomials rest with
        | Some p, Some others => Some (p :: others)
        | _, _ => None
        end
    end.

  (** Put the two arguments of a definition in its place. *)
  Definition opened l (e : lookup (subject C) pick) :=
    let is_it := same_poly (its_value C e) in
    if is_found e && existsb is_it l
    then its_first C e :: its_second C e :: filter (fun p => negb (is_it p)) l else l.

  (** Whether each of the second list is in the first, or a number that one there beats. *)
  Definition accounts_for (l : list poly) := forallb (fun p =>
    existsb (same_poly p) l ||| existsb (fun q => plainly Positive (signed s (sub p q))) l).

  Section AtPoint.
    Variables (P : point) (u : R).
    Hypothesis consistent : is_consistent (subject C) P.

    Lemma picked_within others : forall a l, polynomials (a :: others) = Some l ->
      within u (picked P a others) <-> all_within P u l.
    Proof.
      unfold all_within.
      induction others as [|b rest IH]; intros a l; cbn [picked];
        [|specialize (IH b); revert IH; generalize (b :: rest); intros tail IH];
        cbn [polynomials]; destruct (polynomial C a) eqn:Ha; try easy;
        rewrite (polynomial_law C a _ _ consistent Ha).
      - intros [= <-]. split; [auto | apply Forall_inv].
      - destruct (polynomials tail); [|easy]. intros [= <-].
        now rewrite pick_within, Forall_cons_iff, (IH _ eq_refl).
    Qed.

    Lemma opened_within l e : all_within P u (opened l e) <-> all_within P u l.
    Proof.
      unfold opened, all_within. destruct (_ && _) eqn:H; [|easy].
      apply andb_prop in H
        as [He (t & Ht & E%(same_poly_sound (read_at P)))%existsb_exists].
      rewrite !Forall_cons_iff, <- and_assoc, <- pick_within, <- (its_law C e) by easy.
      rewrite !Forall_forall.
      split.
      - intros [? Hrest] p Hp. destruct (same_poly (its_value C e) p) eqn:H'.
        + now rewrite <- (same_poly_sound _ _ _ H').
        + apply Hrest, filter_In. now rewrite H'.
      - intros Hl. split; [rewrite E | intros p []%filter_In]; auto.
    Qed.

    Lemma all_opened_within entries : forall l,
      all_within P u (fold_left opened entries l) <-> all_within P u l.
    Proof.
      induction entries as [|e entries IH]; intro l; [easy|].
      apply (iff_trans (IH _)), opened_within.
    Qed.

    Lemma accounts_for_sound l m :
      accounts_for l m = true -> all_within P u l -> all_within P u m.
    Proof.
      intros H Hl. apply Forall_forall. intros p [Hp | Hp]%(forallb_In H)%orb_prop;
        apply existsb_exists in Hp as (q & Hq%(Forall_In Hl) & Hp).
      - now rewrite (same_poly_sound _ _ _ Hp).
      - apply (plainly_sound P) in Hp. rewrite value_signed, value_sub in Hp.
        unfold within in *. simpl in Hp. lra.
    Qed.
  End AtPoint.

  (** The answer and the definitions to open, from the outermost on, are hints. *)
  Definition picked_polynomial (answer : expr) entries arguments :=
    match polynomials arguments with
    | Some l =>
        let t := shorten C (multiplied_out answer) in
        let written := fold_left opened entries l in
        let defined := fold_left opened entries [t] in
        provided (accounts_for written defined && accounts_for defined written) t
    | None => None
    end.

  Lemma picked_law answer entries a others P t : is_consistent (subject C) P ->
    picked_polynomial answer entries (a :: others) = Some t ->
    picked P a others = value (read_at P) t.
  Proof.
    unfold picked_polynomial. destruct (polynomials _) as [l|] eqn:E; [|easy].
    intros HP [[Hdown Hup]%andb_prop Ht]%provided_sound. rewrite <- Ht in *.
    assert (H : forall u, within u (picked P a others) <-> all_within P u [t]).
    { intro u. rewrite (picked_within P u HP _ _ _ E).
      rewrite <- (all_opened_within P u HP entries l).
      rewrite <- (all_opened_within P u HP entries [t]).
      split; now apply accounts_for_sound. }
    pose proof (Forall_inv (proj1 (H _) (Rle_refl _))) as Hle.
    assert (Hge : within (sign s * value (read_at P) t) (picked P a others)).
    { apply H, Forall_cons, Forall_nil. apply Rle_refl. }
    revert Hle Hge. unfold within. case s; simpl; lra.
  Qed.

  Definition Picked answer entries a others :=
    Formula C (fun P => picked P a others) _ (picked_law answer entries a others).
End WrittenExtrema.
