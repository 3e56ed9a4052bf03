(** Written roots, and the powers of radicals. As in Radicals.v, the degree is 2 + k. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Lookups Radicals.

Lemma real_root_iff k a t : (Nat.even k = true -> a >= 0 /\ t >= 0) ->
  t = real_root k 0 a <-> t ^ (2 + k) = a.
Proof.
  rewrite real_root_eq. destruct (Nat.even k) eqn:Hk; [|intros _; now apply odd_root_iff].
  intros []; [easy|]. split; [intros ->; apply root_power | intros <-].
  - lra.
  - apply eq_sym, root_of_power. lra.
Qed.

Section WrittenRoots.
  Variables (C : context) (k : nat).

  (** An odd root of a negative number is minus that of the positive one. *)
  Lemma root_law (e : lookup (subject C) (real_root k)) :
    derives C (fun _ => real_root k 0) (fun _ p =>
      if same_poly p (its_second C e) then provided (is_found e) (its_value C e)
      else provided (is_found e && negb (Nat.even k) && same_poly p (opp (its_second C e)))
             (opp (its_value C e))).
  Proof.
    intros P _ p r HP. destruct (same_poly p _) eqn:Hp.
    - intros [He ->]%provided_sound.
      now rewrite (same_poly_sound _ _ _ Hp), (its_law C e P He HP).
    - intros [(He & Hk%negb_true_iff & H)%three_checks ->]%provided_sound.
      rewrite (same_poly_sound _ _ _ H), !value_opp, (its_law C e P He HP).
      rewrite !real_root_eq, Hk.
      unfold odd_root. rewrite Ropp_involutive. lra.
  Qed.

  Lemma rational_root_law (answer : expr) : derives C (fun _ => real_root k 0) (fun _ p =>
    let t := multiplied_out answer in
    provided (same_poly (raised C t (2 + k)) p &&
              (negb (Nat.even k) || plainly Nonnegative t)) t).
  Proof.
    intros P _ p r HP [[H%(same_poly_sound (read_at P)) Hsign]%andb_prop ->]%provided_sound.
    rewrite value_raised in H by easy. apply eq_sym, real_root_iff; [|easy].
    intros Hk. rewrite Hk in Hsign. apply (plainly_sound P) in Hsign. rewrite <- H.
    split; [now apply Rle_ge, pow_le, Rge_le | easy].
  Qed.

  Definition Defined_root e := unary C (root_law e).
  Definition Rational_root answer := unary C (rational_root_law answer).
End WrittenRoots.

Section Lowering.
  Variables (t : symbol) (degree : nat) (radicand : poly).

  Let is_other s := match compare_symbols s t with Eq => false | _ => true end.
  Let times_symbol s := mul (Over (atom s) 1).

  (** t^n * h, with the radicand in place of each whole power of t. *)
  Fixpoint lowered (n : nat) h :=
    match h with
    | Const _ => Nat.iter n (times_symbol t) (Over h 1)
    | Node s rest factor =>
        add (lowered n rest)
          (if is_other s then times_symbol s (lowered n factor)
           else if (S n =? degree)%nat then mul radicand (lowered O factor)
           else lowered (S n) factor)
    end.

  Definition lower p :=
    if symbols_pass is_other (numerator p) then p
    else mul (lowered 0 (numerator p)) (Over (Const 1) (denominator p)).

  Variable env : symbol -> R.
  Hypothesis is_radical : env t ^ degree = value env radicand.

  Lemma value_lowered h : forall n, value env (lowered n h) = env t ^ n * eval env h.
  Proof.
    assert (Htimes : forall s p, value env (times_symbol s p) = env s * value env p).
    { intros. unfold times_symbol. now rewrite value_mul, value_whole, eval_atom. }
    induction h as [a | s rest IHr factor IHf]; intro n; cbn [lowered].
    - induction n as [|n IH]; simpl in *; rewrite ?value_whole, ?Htimes, ?IH; simpl; lra.
    - rewrite value_add, IHr. unfold is_other.
      destruct (compare_symbols s t) eqn:E; try (rewrite Htimes, IHf; simpl; lra).
      apply compare_symbols_eq in E as ->. destruct (Nat.eqb_spec (S n) degree) as [E|].
      + rewrite value_mul, IHf, <- is_radical, <- E. simpl. lra.
      + rewrite IHf. simpl. lra.
  Qed.

  Lemma value_lower p : value env (lower p) = value env p.
  Proof.
    unfold lower. destruct (symbols_pass _ _); [easy|].
    rewrite value_mul, value_lowered, value_over by apply denominator_positive.
    unfold value, Rdiv. simpl. rewrite real_1. lra.
  Qed.
End Lowering.

(** Shorten also by a definition that is a root of a positive number. *)
Definition with_radical (C : context) k (e : lookup (subject C) (real_root k)) : context.
Proof.
  refine (let is_radical := is_found e && plainly Positive (entry_second e) in
    Context (subject C) (fun p =>
      if is_radical then lower (Var 0 (entry_slot e)) (2 + k) (entry_second e) (shorten C p)
      else shorten C p) _).
  abstract (intros P p HP; destruct is_radical eqn:H; [|now apply shorten_law];
    apply andb_prop in H as [He H%(plainly_sound P)];
    rewrite value_lower; [now apply shorten_law|];
    change (read_at P (Var 0 ?i)) with (P i); rewrite (entry_law _ _ e P He HP);
    apply real_root_iff; [|easy]; intros Hk; rewrite real_root_eq, Hk;
    split; [now left | apply Rle_ge, root_nonnegative]).
Defined.
