(** The problem's polynomials, letter for letter as the statement has them. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Facts.

(** Slots are numbered: the minimiser's variables, the maximiser's, the definitions. *)
Inductive expr :=
  | Num (n : Z) (d : positive)
  | Slot (i : N)
  | Add (a b : expr)
  | Mul (a b : expr)
  | Opp (a : expr).

Definition Sub a b := Add a (Opp b).
Fixpoint Pow a k := match k with O => Num 1 1 | S m => Mul a (Pow a m) end.

Definition rational n d := match d with xH => IZR n | _ => IZR n / IZR (Zpos d) end.

Fixpoint interpret (P : point) e :=
  match e with
  | Num n d => rational n d
  | Slot i => P i
  | Add a b => interpret P a + interpret P b
  | Mul a b => interpret P a * interpret P b
  | Opp a => - interpret P a
  end.

Lemma interpret_pow P a k : interpret P (Pow a k) = interpret P a ^ k.
Proof. induction k; simpl; congruence. Qed.

Fixpoint uses_only (test : N -> bool) e :=
  match e with
  | Num _ _ => true
  | Slot i => test i
  | Add a b | Mul a b => uses_only test a &&& uses_only test b
  | Opp a => uses_only test a
  end.

Definition agree_on (test : N -> bool) (P Q : point) :=
  forall i, test i = true -> P i = Q i.

Lemma interpret_agrees test P Q e :
  uses_only test e = true -> agree_on test P Q -> interpret P e = interpret Q e.
Proof.
  intros He H.
  induction e; simpl in *; try apply andb_prop in He as []; auto; f_equal; auto.
Qed.

Definition condition := (relation * expr)%type.
Definition meets P (c : condition) := relates (fst c) (interpret P (snd c)).
Definition satisfies P := Forall (meets P).

Definition all_use_only test (l : list condition) :=
  forallb (fun c => uses_only test (snd c)) l.

Lemma satisfies_agrees test P Q l :
  all_use_only test l = true -> agree_on test P Q -> satisfies P l -> satisfies Q l.
Proof.
  intros Hl Hagree H. apply Forall_forall. intros c Hc. unfold meets.
  rewrite <- (interpret_agrees _ _ _ _ (forallb_In Hl _ Hc) Hagree).
  apply (Forall_In H _ Hc).
Qed.

(** A place puts a polynomial into each slot. *)
Definition place := N -> poly.
Definition seen env (there : place) : point := fun i => value env (there i).

Definition number n d := Over (Const (BigZ.of_Z n)) (BigZ.of_Z (Zpos d)).

Definition ratio := (Z * positive)%type.
Definition of_ratio (q : ratio) := rational (fst q) (snd q).
Definition constant (q : ratio) := number (fst q) (snd q).

(** The terms of the outermost sum, each expanded, in front of some others. *)
Fixpoint summands (there : place) e others :=
  match e with
  | Num n d => number n d :: others
  | Slot i => there i :: others
  | Add a b => summands there a (summands there b others)
  | Mul a b => mul (total (summands there a [])) (total (summands there b [])) :: others
  | Opp a => opp (total (summands there a [])) :: others
  end.

Definition expand there e := total (summands there e []).

Lemma value_number env n d : value env (number n d) = rational n d.
Proof.
  unfold number. rewrite value_over; simpl; rewrite !real_of_Z; [|now apply IZR_lt].
  destruct d; simpl; lra.
Qed.

Lemma value_expand env there e : value env (expand there e) = interpret (seen env there) e.
Proof.
  enough (H : forall others, value env (total (summands there e others)) =
                             interpret (seen env there) e + value env (total others)).
  { unfold expand. rewrite H, value_total_nil. lra. }
  unfold seen. induction e; intro; simpl;
    rewrite ?value_total, ?value_mul, ?value_opp, ?value_number, ?IHe, ?IHe1, ?IHe2,
      ?value_total_nil; lra.
Qed.

Global Opaque expand.

Definition facts_at there : list condition -> list fact :=
  map (fun c => (fst c, expand there (snd c))).

Lemma facts_at_iff env there l :
  Forall (is_true_in env) (facts_at there l) <-> satisfies (seen env there) l.
Proof.
  apply (iff_trans (Forall_map _ _ _)).
  split; apply Forall_impl; intro c; unfold is_true_in; simpl; now rewrite value_expand.
Qed.

Definition surely_all K there l :=
  forallb (fun c : condition => surely K (fst c) (expand there (snd c))) l.

Lemma surely_all_sound K env there l :
  fits K env -> surely_all K there l = true -> satisfies (seen env there) l.
Proof.
  intros Hfits H. apply Forall_forall. intros c Hc. unfold meets.
  rewrite <- value_expand. apply (surely_sound _ _ Hfits), (forallb_In H _ Hc).
Qed.
