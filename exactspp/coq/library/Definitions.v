(** Definitions: each names the result of an operation, which some facts pin down.

    This file says what the rules need of an operation. A proof includes only the
    operations that its problem has. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Expressions.

(** In Coq an operation gives some number everywhere. It has a value only where its second
    argument meets the needs. An operation on one argument ignores the first. *)
Definition is_result (f : R -> R -> R) (needs : list relation) P t a b :=
  Forall (fun r => relates r (interpret P b)) needs /\
  interpret P t = f (interpret P a) (interpret P b).

Record operation := Operation {
  apply_to : R -> R -> R;
  needs : list relation;

  (* Each of these takes the value t, and the arguments a and b. *)
  equality_for : expr -> expr -> expr -> expr;
  inequalities_for : expr -> expr -> expr -> list condition;
  ways_for : expr -> expr -> expr -> list (list condition);
  branch_for : expr -> expr -> expr -> expr;

  interval_for : bigZ -> interval -> interval -> interval;

  (* The value meets the facts. *)
  facts_law : forall P t a b, is_result apply_to needs P t a b ->
    satisfies P ((Zero, equality_for t a b) :: inequalities_for t a b);

  (* Any one of the ways shows that t is the value. *)
  ways_law : forall P t a b,
    Forall (fun way => satisfies P way -> is_result apply_to needs P t a b)
      (ways_for t a b);

  (* Where the branch is positive, the equality alone shows it. *)
  branch_law : forall P t a b, interpret P (equality_for t a b) = 0 ->
    0 < interpret P (branch_for t a b) -> is_result apply_to needs P t a b;

  interval_law : forall unit I J x y, 0 < real unit -> contains unit I x ->
  contains unit J y ->
    contains unit (interval_for unit I J) (apply_to x y)
}.

(** Turn short lists of conditions into single facts about reals. *)
Ltac unlist :=
  unfold satisfies in *;
  repeat match goal with
  | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H]
  | |- Forall _ (_ :: _) => apply Forall_cons
  | |- Forall _ [] => apply Forall_nil
  end;
  cbv [meets relates fst snd Sub] in *; cbn [interpret] in *.

Record definition := Define { slot : N; operation_of : operation;
  first : expr; second : expr }.

Definition on_slots {A} (field : operation -> expr -> expr -> expr -> A) d :=
  field (operation_of d) (Slot (slot d)) (first d) (second d).

Definition result P d :=
  apply_to (operation_of d) (interpret P (first d)) (interpret P (second d)).

Definition domain d : list condition :=
  map (fun r => (r, second d)) (needs (operation_of d)).
Definition facts_of d := (Zero, on_slots equality_for d) :: on_slots inequalities_for d.
Definition smooth_facts d :=
  [(Zero, on_slots equality_for d); (Positive, on_slots branch_for d)].

Definition has_its_value P d := satisfies P (domain d) /\ P (slot d) = result P d.

Lemma has_its_value_iff P d :
  has_its_value P d <-> on_slots (fun o => is_result (apply_to o) (needs o) P) d.
Proof. apply and_iff_compat_r, Forall_map. Qed.

Lemma facts_of_value P d : has_its_value P d -> satisfies P (facts_of d).
Proof. intros H. apply facts_law, has_its_value_iff, H. Qed.

Lemma smooth_facts_sound P d : satisfies P (smooth_facts d) -> has_its_value P d.
Proof.
  intros H. apply has_its_value_iff, branch_law.
  - apply (Forall_inv H).
  - apply (Forall_inv (Forall_inv_tail H)).
Qed.

Definition arguments_use_only test d :=
  uses_only test (first d) && uses_only test (second d).

Definition same_arguments P Q d :=
  interpret P (first d) = interpret Q (first d) /\
  interpret P (second d) = interpret Q (second d).

Lemma arguments_agree test P Q d :
  arguments_use_only test d = true -> agree_on test P Q -> same_arguments P Q d.
Proof. intros []%andb_prop ?. split; eauto using interpret_agrees. Qed.

Lemma same_result P Q d : same_arguments P Q d -> result P d = result Q d.
Proof. unfold result. now intros [-> ->]. Qed.

Lemma same_domain P Q d :
  same_arguments P Q d -> satisfies P (domain d) -> satisfies Q (domain d).
Proof.
  intros [_ E] H. apply Forall_forall. intros c Hc. generalize (Forall_In H _ Hc).
  apply in_map_iff in Hc as (r & <- & _). unfold meets. simpl. now rewrite E.
Qed.

Definition is_value K there d := existsb (surely_all K there) (on_slots ways_for d).

Lemma is_value_sound K env there d :
  fits K env -> is_value K there d = true -> has_its_value (seen env there) d.
Proof.
  intros Hfits (way & Hway & H%(surely_all_sound _ _ _ _ Hfits))%existsb_exists.
  apply has_its_value_iff, (Forall_In (ways_law _ _ _ _ _) _ Hway), H.
Qed.
