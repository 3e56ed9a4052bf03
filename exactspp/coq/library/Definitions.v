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

Ltac spell_out :=
  cbv [has_its_value smooth_facts facts_of inequalities equality branch domain gaps result
       operation_of slot first second fst snd app].

(** Turn short lists of conditions into conjunctions. *)
Ltac unlist :=
  repeat match goal with
  | H : satisfies _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H]; fold satisfies in H
  | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H]
  | |- satisfies _ _ => repeat apply Forall_cons; try apply Forall_nil
  end;
  cbv [meets relates fst snd Sub] in *; cbn [interpret] in *.

Theorem facts_of_value P d : has_its_value P d -> satisfies P (facts_of d).
Proof.
  destruct d as [i [|k| | |] p q]; spell_out.
  2: rewrite real_root_eq; destruct (Nat.even k) eqn:Hk.
  all: intros [Hdomain Hvalue]; unlist; rewrite ?interpret_pow; cbn [interpret].
  - rewrite Hvalue. now field.
  - rewrite Hvalue, (root_power (S k)); lra.
  - rewrite Hvalue. apply Rle_ge, root_nonnegative.
  - apply (odd_root_iff (S k)) in Hvalue; [simpl in *; lra | easy].
  - rewrite Hvalue. split_Rabs; lra.
  - split_Rabs; lra.
  - split_Rabs; lra.
  - rewrite Hvalue. apply Rmax_case; lra.
  - rewrite Hvalue. apply Rge_minus, Rle_ge, Rmax_l.
  - rewrite Hvalue. apply Rge_minus, Rle_ge, Rmax_r.
  - rewrite Hvalue. apply Rmin_case; lra.
  - rewrite Hvalue. apply Rge_minus, Rle_ge, Rmin_l.
  - rewrite Hvalue. apply Rge_minus, Rle_ge, Rmin_r.
Qed.

(** The facts hold only at the value, but for 0/0, where any number meets them. *)
Theorem value_of_facts P d : satisfies P (facts_of d) ->
  (operation_of d = Quotient -> interpret P (second d) <> 0) -> has_its_value P d.
Proof.
  destruct d as [i [|k| | |] p q]; spell_out.
  2: rewrite real_root_eq; destruct (Nat.even k) eqn:Hk.
  all: intros [E Hbounds]%Forall_cons_iff Hdivisor; unlist.
  4-6: split; [constructor | apply Rmult_integral in E].
  2, 3: rewrite interpret_pow in E; apply Rminus_diag_uniq in E; cbn [interpret] in E.
  - split; [unlist; auto|]. apply Rminus_diag_uniq in E as <-. field. auto.
  - split; unlist; rewrite <- E; [|symmetry; apply root_of_power]; auto using Rle_ge, Rge_le, pow_le.
  - split; [constructor | now apply (odd_root_iff (S k))].
  - split_Rabs; lra.
  - unfold Rmax. destruct (Rle_dec _ _); lra.
  - unfold Rmin. destruct (Rle_dec _ _); lra.
Qed.

Lemma ways_sound P d way : In way (ways d) -> satisfies P way -> has_its_value P d.
Proof.
  unfold ways, facts_of, equality, domain. intros Hway H. apply value_of_facts.
  - unfold facts_of, equality. destruct (operation_of d); destruct Hway as [<- | Hway].
    1: apply (proj1 (Forall_app _ _ _) H).
    all: try destruct Hway as [<- | []]; try contradiction; try assumption.
    all: apply Forall_cons_iff in H as [E H]; apply Forall_cons, H; apply Rmult_eq_0_compat; auto.
  - intros E. rewrite E in Hway. destruct Hway as [<- | []].
    apply (Forall_inv (proj2 (proj1 (Forall_app _ _ _) H))).
Qed.

Lemma smooth_facts_sound P d : satisfies P (smooth_facts d) -> has_its_value P d.
Proof.
  intros [E Hbranch%Forall_inv]%Forall_cons_iff.
  assert (Hgaps : forall a b, meets P (Zero, Mul a b) -> meets P (Positive, Add a b) ->
                    satisfies P [(Nonnegative, a); (Nonnegative, b)]).
  { intros a b ?%Rmult_integral ?. unlist; fold interpret in *; lra. }
  apply value_of_facts; [apply Forall_cons; [easy|]|]; revert E Hbranch;
    unfold inequalities, equality, branch.
  - destruct (operation_of d) as [|k| | |]; try apply Hgaps; [constructor|].
    destruct (Nat.even k); intros _ H; repeat constructor. exact H.
  - intros _ H Hquotient E. rewrite Hquotient in H. unlist. rewrite E in H. lra.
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
