(** The sign of a scalar: zero by reducing, and else by an enclosure. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Constants Reduction.

Inductive relation := Zero | Nonnegative | Positive | Nonzero.

Definition relates r x :=
  match r with
  | Zero => x = 0
  | Nonnegative => x >= 0
  | Positive => x > 0
  | Nonzero => x <> 0
  end.

Definition is_weak r := match r with Zero | Nonnegative => true | _ => false end.

Lemma weak_zero r : is_weak r = true -> relates r 0.
Proof. destruct r; simpl; easy || lra. Qed.

Lemma weak_sum r x s y : is_weak r = true -> 0 < s ->
  relates r x -> relates r y -> relates r (x + s * y).
Proof. destruct r; simpl; easy || nra. Qed.

Section Signs.
  Variable K : constants.

  Definition ranges (variables : symbol -> interval) s :=
    if is_constant s then box_around K (radius K) s else variables s.

  (** An interval around a polynomial, in parts of any unit. *)
  Definition enclose_in unit variables p :=
    match enclose (unit_of K) (ranges variables) (numerator p) with
    | Between a b => shrunk (unit_of K * denominator p) (a * unit) (b * unit)
    | Anything => Anything
    end.

  Definition vanishes p := is_null (numerator (reduce (equations K) p)).

  Definition is_positive p :=
    above_zero (enclose (unit_of K) (ranges (fun _ => Anything)) (numerator p)).

  Definition surely r p :=
    match r with
    | Zero => vanishes p
    | Nonnegative => is_positive p ||| vanishes p
    | Positive => is_positive p
    | Nonzero => is_positive p ||| is_positive (opp p)
    end.

  Variable env : symbol -> R.
  Hypothesis Hfits : fits K env.
  Let Hunit := unit_is_positive _ _ Hfits.

  Lemma ranges_sound variables :
    (forall r i, contains (unit_of K) (variables (Var r i)) (env (Var r i))) ->
    forall s, contains (unit_of K) (ranges variables s) (env s).
  Proof. intros H [r i | i]; [apply H | apply Hfits]. Qed.

  Lemma enclose_in_sound unit variables p : 0 < real unit ->
    (forall r i, contains (unit_of K) (variables (Var r i)) (env (Var r i))) ->
    contains unit (enclose_in unit variables p) (value env p).
  Proof.
    intros ? Hvariables.
    pose proof (enclose_sound _ Hunit _ _ (numerator p) (ranges_sound _ Hvariables)) as He.
    unfold enclose_in. destruct (enclose _ _ _); [easy|]. simpl in He.
    pose proof (denominator_positive p). apply shrunk_sound; rewrite !real_mul.
    - now apply Rmult_lt_0_compat.
    - replace (_ * _ * (_ * _)) with
        (eval env (numerator p) * real (unit_of K) * real unit).
      + split; apply Rmult_le_compat_r; lra.
      + unfold value. field. lra.
  Qed.

  Lemma reduced p : value env (reduce (equations K) p) = value env p.
  Proof. apply value_reduce, Hfits. Qed.

  Lemma vanishes_sound p : vanishes p = true -> value env p = 0.
  Proof. rewrite <- reduced. apply value_null. Qed.

  Lemma is_positive_sound p : is_positive p = true -> 0 < value env p.
  Proof.
    intros H. apply Rdiv_lt_0_compat, denominator_positive.
    now apply (above_zero_sound _ Hunit _ _ H), enclose_sound, ranges_sound.
  Qed.

  Theorem surely_sound r p : surely r p = true -> relates r (value env p).
  Proof.
    destruct r; simpl; [apply vanishes_sound | | apply is_positive_sound |].
    - intros [?%is_positive_sound | ?%vanishes_sound]%orb_prop; lra.
    - intros [H%is_positive_sound | H%is_positive_sound]%orb_prop;
        rewrite ?value_opp in H; lra.
  Qed.
End Signs.

Lemma value_variable K w r i : value (setting K w) (variable r i) = w r i.
Proof. unfold variable. rewrite value_whole, eval_atom. simpl. now rewrite !Nat2N.id. Qed.

(** Whether only constants occur, and variables that pass the test. *)
Definition sees_only (test : N -> bool) p :=
  symbols_pass (fun s => match s with
                         | Var r i => (r =? 0)%N && test i
                         | Con _ => true
                         end) (numerator p).

Lemma sees_only_sound K test p (w w' : scene) : sees_only test p = true ->
  (forall i, test i = true -> w O i = w' O i) ->
  value (setting K w) p = value (setting K w') p.
Proof.
  intros Hp H. unfold value. f_equal. apply (eval_agrees _ _ _ _ Hp).
  intros [r i | i]; [|easy]. intros [->%N.eqb_eq ?]%andb_prop. now apply H.
Qed.

Definition is_scalar := sees_only (fun _ => false).
Definition scalar K := value (setting K (fun _ => origin)).

Lemma is_scalar_sound K p w : is_scalar p = true -> value (setting K w) p = scalar K p.
Proof. intros H. now apply (sees_only_sound _ _ _ _ _ H). Qed.
