(** Algebraic constants: real numbers that solve some equations, and lie in a small box. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Points Tables Intervals Polynomials.

(** The centre and the radius of the box are counted in parts of the unit. *)
Record system := System {
  written : list poly;  (* the equations, as the certificate has them *)
  unit_of : bigZ;
  centre : list bigZ;
  radius : bigZ
}.

Definition equations K := map numerator (written K).

Definition index_of s := N.to_nat match s with Var _ i | Con i => i end.
Definition is_constant s := match s with Con _ => true | _ => false end.

Definition box_around K r s :=
  let m := nth (index_of s) (centre K) 0%bigZ in Between (m - r) (m + r).

(** The constants have their place in an environment, whatever the variables are. *)
Record solves_in K (env : symbol -> R) : Prop := {
  unit_is_positive : 0 < real (unit_of K);
  in_box : forall i, contains (unit_of K) (box_around K (radius K) (Con i)) (env (Con i));
  solves : forall p, In p (equations K) -> eval env p = 0
}.

Definition is_solution K (c : vector) :=
  forall env, (forall i, env (Con i) = c (N.to_nat i)) -> solves_in K env.

(** A system, a check, and the solution that it has if that passes. See Existence.v. *)
Record constants := Constants {
  system_of :> system;
  is_solved : bool;
  solution : {c | is_solved = true -> is_solution system_of c}
}.

Definition fits (K : constants) := solves_in K.

Lemma nothing_to_solve unit :
  (0 <? unit)%bigZ = true -> is_solution (System [] unit [] 0) origin.
Proof.
  intros H env Henv. split; simpl; [now to_reals | | easy].
  intro i. rewrite Henv. unfold origin. destruct (index_of _); push_real; lra.
Qed.

Definition Rationals unit := Constants _ _ (exist _ origin (nothing_to_solve unit)).
Definition no_constants := Rationals 1.

(** A scene gives the variables their values: one point, and one more for each reply. *)
Definition scene := nat -> point.

Definition setting K (w : scene) s :=
  match s with
  | Var r i => w (N.to_nat r) i
  | Con i => proj1_sig (solution K) (N.to_nat i)
  end.

Lemma setting_fits K w : is_solved K = true -> fits K (setting K w).
Proof. intros H. now apply (proj2_sig (solution K) H). Qed.
