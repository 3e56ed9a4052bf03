(** Written products with divisors. All the divisors of one product make one quotient. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Lookups.

Section WrittenQuotients.
  Variable C : context.

  (** Factors and divisors in their written order, and the product of each kind. *)
  Record fraction := Fraction {
    in_written_order : point -> R;
    upper_part : formula C;
    lower_part : formula C;
    fraction_law : forall P,
      in_written_order P = reading C upper_part P / reading C lower_part P
  }.

  Definition First_over (a b : formula C) :=
    Fraction (fun P => reading C a P / reading C b P) a b (fun _ => eq_refl).

  Definition Then_times (q : fraction) (a : formula C) : fraction.
  Proof.
    refine (Fraction (fun P => in_written_order q P * reading C a P)
      (Times C (upper_part q) a) (lower_part q) _).
    abstract (intro P; rewrite fraction_law; unfold Rdiv; simpl; ring).
  Defined.

  Definition Then_over (q : fraction) (b : formula C) : fraction.
  Proof.
    refine (Fraction (fun P => in_written_order q P / reading C b P)
      (upper_part q) (Times C (lower_part q) b) _).
    abstract (intro P; rewrite fraction_law; unfold Rdiv; simpl; rewrite Rinv_mult; ring).
  Defined.

  Definition divided_by {rule} (law : derives C Rdiv rule) (q : fraction) : formula C.
  Proof.
    refine (let whole := binary C law (upper_part q) (lower_part q) in
            Formula C (in_written_order q) (polynomial C whole) _).
    abstract (intros P p; rewrite fraction_law; apply (polynomial_law C whole)).
  Defined.

  (** The dividend and the divisor are multiples of those of the definition. *)
  Lemma quotient_law (e : lookup (subject C) Rdiv) : derives C Rdiv (fun p q =>
    let a := its_first C e in let b := its_second C e in
    provided (is_found e && is_multiple p a && is_multiple b q &&
              plainly Nonzero (factor_between b q))
      (mul (mul (factor_between p a) (factor_between b q)) (its_value C e))).
  Proof.
    intros P p q r HP [(He & Hp & Hq & H%(plainly_sound P))%four_checks ->]%provided_sound.
    rewrite !value_mul, (its_law C e P He HP).
    rewrite (is_multiple_sound _ _ _ Hp), (is_multiple_sound _ _ _ Hq).
    unfold Rdiv. rewrite Rinv_mult. generalize (/ value (read_at P) q). intro. now field.
  Qed.

  Definition By_definition e := divided_by (quotient_law e).
  Definition By_a_number := divided_by (division_law C).
End WrittenQuotients.
