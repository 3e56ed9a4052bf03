(** Quotients, roots, absolute values, maxima and minima, and the facts that fix them. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Roots Expressions.

(** [Root k] has the degree 2 + k. *)
Inductive operation := Quotient | Root (k : nat) | Absolute | Maximum | Minimum.

(** An operation on one argument ignores the second. *)
Record definition := Define { slot : nat; operation_of : operation; first : expr; second : expr }.

Definition real_root k a :=
  match k with
  | O => sqrt a
  | _ => if Nat.even k then root (2 + k) a else odd_root (2 + k) a
  end.

(** In Coq each operation gives some number everywhere. [domain] says where it counts. *)
Definition result P d :=
  let a := interpret P (first d) in let b := interpret P (second d) in
  match operation_of d with
  | Quotient => a / b
  | Root k => real_root k a
  | Absolute => Rabs a
  | Maximum => Rmax a b
  | Minimum => Rmin a b
  end.

Definition domain d : list condition :=
  match operation_of d with
  | Quotient => [(Nonzero, second d)]
  | Root k => if Nat.even k then [(Nonnegative, first d)] else []
  | _ => []
  end.

Definition has_its_value P d := satisfies P (domain d) /\ P (slot d) = result P d.

(** How far an extremum lies beyond each of its arguments. *)
Definition gaps d :=
  let t := Slot (slot d) in
  match operation_of d with
  | Absolute => (Sub t (first d), Add t (first d))
  | Minimum => (Sub (first d) t, Sub (second d) t)
  | _ => (Sub t (first d), Sub t (second d))
  end.

Definition equality d :=
  match operation_of d with
  | Quotient => Sub (Mul (Slot (slot d)) (second d)) (first d)
  | Root k => Sub (Pow (Slot (slot d)) (2 + k)) (first d)
  | _ => Mul (fst (gaps d)) (snd (gaps d))
  end.

Definition inequalities d : list condition :=
  match operation_of d with
  | Quotient => []
  | Root k => if Nat.even k then [(Nonnegative, Slot (slot d))] else []
  | _ => [(Nonnegative, fst (gaps d)); (Nonnegative, snd (gaps d))]
  end.

Definition facts_of d : list condition := (Zero, equality d) :: inequalities d.

(** Any one of these shows that the slot holds the value. *)
Definition ways d : list (list condition) :=
  match operation_of d with
  | Quotient => [facts_of d ++ domain d]
  | Root _ => [facts_of d]
  | _ => [(Zero, fst (gaps d)) :: inequalities d; (Zero, snd (gaps d)) :: inequalities d]
  end.

(** Where this is positive, the equality alone fixes the value. *)
Definition branch d :=
  match operation_of d with
  | Quotient => Mul (second d) (second d)
  | Root k => if Nat.even k then Slot (slot d) else Num 1 1
  | _ => Add (fst (gaps d)) (snd (gaps d))
  end.

Definition smooth_facts d : list condition := [(Zero, equality d); (Positive, branch d)].

Lemma real_root_eq k a :
  real_root k a = if Nat.even k then root (2 + k) a else odd_root (2 + k) a.
Proof. destruct k; [apply sqrt_is_root | easy]. Qed.

(** Spell out a short list of conditions as a conjunction. *)
Ltac spell_out :=
  unfold has_its_value, satisfies, smooth_facts, facts_of, inequalities, equality, branch,
    domain, gaps, result;
  cbn -[Pow Nat.add]; rewrite ?Forall_cons_iff; unfold meets; cbn -[Pow Nat.add].

Lemma zero_product a b : a * b = 0 <-> a = 0 \/ b = 0.
Proof. split; [apply Rmult_integral | intros [-> | ->]; ring]. Qed.

(** The facts hold just at the value, but for 0/0, where any number meets them. *)
Theorem value_iff P d : has_its_value P d <->
  satisfies P (facts_of d) /\ (operation_of d = Quotient -> interpret P (second d) <> 0).
Proof.
  assert (Hnil : Forall (fun c : condition => relates (fst c) (interpret P (snd c))) [] <-> True)
    by easy.
  destruct d as [i [|k| | |] p q]; spell_out; rewrite ?zero_product.
  2: rewrite real_root_eq; destruct (Nat.even k) eqn:Hk; spell_out.
  all: rewrite ?Hnil, ?interpret_pow; cbn [interpret]; clear Hnil.
  all: generalize (P i) (interpret P p) (interpret P q); intros t a b.
  - split; [intros [[? _] ->] | intros [[H _] Hb]]; repeat split; auto.
    + now field.
    + replace a with (t * b) by lra. field. auto.
  - split; [intros [[Ha _] ->] | intros [(H & Ht & _) _]].
    + pose proof (root_power (S k) a (Rge_le _ _ Ha)). pose proof (root_nonnegative (2 + k) a).
      repeat split; try easy; simpl in *; lra.
    + apply Rge_le in Ht. replace a with (t ^ (2 + k)) by lra.
      repeat split; [now apply Rle_ge, pow_le | now symmetry; apply root_of_power].
  - rewrite (odd_root_iff (S k)) by easy. simpl. split; intros []; repeat split; easy || lra.
  - split_Rabs; split; intros []; repeat split; easy || lra.
  - unfold Rmax. destruct (Rle_dec a b); split; intros []; repeat split; easy || lra.
  - unfold Rmin. destruct (Rle_dec a b); split; intros []; repeat split; easy || lra.
Qed.

Lemma ways_sound P d way : In way (ways d) -> satisfies P way -> has_its_value P d.
Proof.
  rewrite value_iff. destruct d as [i [|k| | |] p q]; intros Hway.
  all: repeat destruct Hway as [<- | Hway]; try easy.
  all: spell_out; rewrite ?zero_product; intuition easy.
Qed.

Lemma smooth_facts_sound P d : satisfies P (smooth_facts d) -> has_its_value P d.
Proof.
  rewrite value_iff. destruct d as [i [|k| | |] p q]; spell_out.
  2: destruct (Nat.even k); spell_out.
  all: intros (H & Hbranch & _); repeat split; try easy; try apply zero_product in H; nra.
Qed.

Definition arguments_use_only test d := uses_only test (first d) && uses_only test (second d).

Definition same_arguments P Q d :=
  interpret P (first d) = interpret Q (first d) /\
  interpret P (second d) = interpret Q (second d).

Lemma arguments_agree test P Q d :
  arguments_use_only test d = true -> agree_on test P Q -> same_arguments P Q d.
Proof. intros []%andb_prop ?. split; eauto using interpret_agrees. Qed.

Lemma same_result P Q d : same_arguments P Q d -> result P d = result Q d.
Proof. unfold result. now intros [-> ->]. Qed.

Lemma same_domain P Q d : same_arguments P Q d -> satisfies P (domain d) -> satisfies Q (domain d).
Proof.
  unfold domain, satisfies. intros [Ha Hb].
  destruct (operation_of d) as [|k| | |]; try destruct (Nat.even k); try constructor; auto.
  all: unfold meets; simpl; rewrite <- ?Ha, <- ?Hb; now apply Forall_inv in H.
Qed.

Definition is_value K there d := existsb (surely_all K there) (ways d).

Lemma is_value_sound K env there d :
  fits K env -> is_value K there d = true -> has_its_value (seen env there) d.
Proof. intros ? (way & ? & ?)%existsb_exists. eauto using ways_sound, surely_all_sound. Qed.
