(** Positive definite matrices of scalars.

    The matrix is rounded to integers, and a margin is taken off its diagonal. Cholesky's
    method, rounded too, then subtracts squares until little is left. If all that is left
    and lost adds up to less than the margin, the form is positive. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Signs.

(** A symmetric matrix: for each row its diagonal entry, and those to the right of it. *)
Definition upper A := list (A * list A).

Definition rest_of (z : vector) : vector := fun i => z (S i).

Fixpoint dot {A} (f : A -> R) row (z : vector) :=
  match row with [] => 0 | a :: rest => f a * z O + dot f rest (rest_of z) end.

Fixpoint form {A} (f : A -> R) (T : upper A) (z : vector) :=
  match T with
  | [] => 0
  | (a, row) :: rest =>
    z O * (f a * z O + 2 * dot f row (rest_of z)) + form f rest (rest_of z)
  end.

Fixpoint squares n (z : vector) :=
  match n with O => 0 | S m => z O * z O + squares m (rest_of z) end.

Lemma squares_nonnegative n z : 0 <= squares n z.
Proof.
  revert z. induction n as [|n IH]; intro z; simpl; [|specialize (IH (rest_of z))]; nra.
Qed.

Lemma square_le_squares n z i : (i < n)%nat -> z i * z i <= squares n z.
Proof.
  revert z i. induction n as [|n IH]; intros z [|i] H; try lia; simpl.
  - pose proof (squares_nonnegative n (rest_of z)). lra.
  - specialize (IH (rest_of z) i (proj2 (Nat.succ_lt_mono _ _) H)).
    unfold rest_of at 1 2 in IH. nra.
Qed.

(** row - k * l *)
Fixpoint minus_multiple (row : list bigZ) k l :=
  match l with
  | [] => row
  | b :: rest => (hd 0 row - k * b)%bigZ :: minus_multiple (tl row) k rest
  end.

Lemma dot_minus_multiple k l : forall row z,
  dot real (minus_multiple row k l) z = dot real row z - real k * dot real l z.
Proof.
  induction l as [|b l IH]; intros row z; simpl; [lra|].
  rewrite IH. destruct row; simpl; to_reals; lra.
Qed.

Fixpoint minus_square (T : upper bigZ) l :=
  match l with
  | [] => T
  | k :: rest =>
      let (a, row) := hd (0%bigZ, []) T in
      ((a - k * k)%bigZ, if (k =? 0)%bigZ then row else minus_multiple row k rest)
        :: minus_square (tl T) rest
  end.

Lemma form_minus_square l : forall T z,
  form real (minus_square T l) z = form real T z - dot real l z * dot real l z.
Proof.
  induction l as [|k l IH]; intros T z; simpl; [lra|].
  assert (Hrow : forall row,
    dot real (if (k =? 0)%bigZ then row else minus_multiple row k l) (rest_of z) =
    dot real row (rest_of z) - real k * dot real l (rest_of z)).
  { intro row. destruct (k =? 0)%bigZ eqn:H; [|apply dot_minus_multiple].
    to_reals. rewrite H. lra. }
  destruct T as [|[a row] T]; cbn [hd tl form]; rewrite IH, Hrow; cbn [dot form];
    push_real; lra.
Qed.

Definition row_norm := fold_right (fun a sum => BigZ.abs a + sum)%bigZ 0%bigZ.

Fixpoint eliminate n margin (T : upper bigZ) budget :=
  match n, T with
  | O, [] => (0 <=? budget)%bigZ
  | S m, (a, row) :: rest =>
      let pivot := at_least_one (BigZ.sqrt (BigZ.abs (a - margin))) in
      let l := map (fun b => b / pivot)%bigZ row in
      let lost := (BigZ.abs (a - margin - pivot * pivot)
                   + 2 * row_norm (minus_multiple row pivot l))%bigZ in
      eliminate m margin (minus_square rest l) (budget - lost)%bigZ
  | _, _ => false
  end.

Definition lower_end I := match I with Between a _ => a | Anything => 0%bigZ end.

Definition map_entries {A B} (f : A -> B) : upper A -> upper B :=
  map (fun '(a, row) => (f a, map f row)).

Definition widen_by (times : bigZ) I (sum : option bigZ) :=
  match I, sum with
  | Between a b, Some s => Some (times * (b - a) + s)%bigZ
  | _, _ => None
  end.

(** The sum of the widths of all entries, if each is finite. *)
Definition spread : upper interval -> option bigZ :=
  fold_right (fun '(a, row) sum => widen_by 1 a (fold_right (widen_by 2) sum row))
    (Some 0%bigZ).

Section Bounded.
  Variable size : R.
  Let small (z : vector) := forall i j, Rabs (z i * z j) <= size.

  Lemma dot_small row x : forall z : vector, (forall i, Rabs (x * z i) <= size) ->
    Rabs (x * dot real row z) <= real (row_norm row) * size.
  Proof.
    induction row as [|a row IH]; intros z H; simpl; to_reals; [apply abs_le_iff; lra|].
    pose proof (abs_mul_le (real a) _ _ _ (Rle_refl _) (H O)) as Ha.
    apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _ Ha (IH (rest_of z) (fun i => H (S i)))));
      lra.
  Qed.

  Lemma eliminate_sound n margin : forall T budget z, small z ->
    eliminate n margin T budget = true ->
    real margin * squares n z - real budget * size <= form real T z.
  Proof.
    induction n as [|n IH]; intros [|[a row] T] budget z Hz; try easy; simpl.
    { intros. to_reals. generalize (Hz O O) (Rabs_pos (z O * z O)). nra. }
    set (pivot := at_least_one _). set (l := map (fun b => b / pivot)%bigZ row).
    intros H%(IH _ _ (rest_of z) (fun i j => Hz (S i) (S j))). revert H.
    generalize (dot_small (minus_multiple row pivot l) (z O)
      (rest_of z) (fun i => Hz O (S i)))
      (abs_mul_le (real (a - margin - pivot * pivot)) _ _ _ (Rle_refl _) (Hz O O))
      (Rle_0_sqr (real pivot * z O + dot real l (rest_of z))).
    rewrite form_minus_square, dot_minus_multiple. unfold Rsqr. push_real. open_abs. lra.
  Qed.

  Variables (unit : bigZ) (f : poly -> R) (around : poly -> interval).
  Hypothesis encloses : forall p, contains unit (around p) (f p).

  Lemma entry_rounded times p rest sum x : Rabs x <= size -> 0 <= real times ->
    widen_by times (around p) rest = Some sum -> exists s, rest = Some s /\
    real times * (real (lower_end (around p)) - f p * real unit) * x
      <= (real sum - real s) * size.
  Proof.
    intros Hx Ht. specialize (encloses p).
    destruct (around p) as [|a b], rest as [s|]; try easy. intros [= <-]. exists s.
    split; [easy|]. simpl in *. to_reals.
    assert (Ha : Rabs (real a - f p * real unit) <= real b - real a)
      by (apply abs_le_iff; lra).
    apply (abs_mul_le _ _ _ _ Ha), abs_le_iff, proj2, (Rmult_le_compat_l _ _ _ Ht) in Hx.
    lra.
  Qed.

  Lemma row_rounded x rest row :
    forall (z : vector) sum, (forall i, Rabs (x * z i) <= size) ->
    fold_right (widen_by 2) rest (map around row) = Some sum -> exists s, rest = Some s /\
    2 * x * (dot real (map lower_end (map around row)) z - dot f row z * real unit)
      <= (real sum - real s) * size.
  Proof.
    induction row as [|p row IH]; simpl; intros z sum Hz H.
    { exists sum. split; [easy | lra]. }
    apply (entry_rounded _ _ _ _ _ (Hz O)) in H as (s & H & Hp); [|to_reals; lra].
    apply (IH (rest_of z)) in H as (s' & -> & ?); [|intro; apply Hz].
    exists s'. split; [easy|]. rewrite real_2 in Hp. lra.
  Qed.

  Lemma form_rounded T :
    forall z sum, small z -> spread (map_entries around T) = Some sum ->
    form real (map_entries lower_end (map_entries around T)) z - form f T z * real unit
      <= real sum * size.
  Proof.
    induction T as [|[p row] T IH]; simpl; intros z sum Hz H.
    { injection H as <-. to_reals. lra. }
    apply (entry_rounded _ _ _ _ _ (Hz O O)) in H as (s & H & Hp); [|to_reals; lra].
    apply (row_rounded (z O) _ _ (rest_of z)) in H as (s' & H & ?); [|intro; apply Hz].
    apply (IH (rest_of z)) in H; [|intros i j; apply Hz]. rewrite real_1 in Hp. lra.
  Qed.
End Bounded.

(** The exporter chooses the unit to round to, and the margin. *)
Record gram := Gram { entries : upper poly; fineness : bigZ; margin : bigZ }.

Definition all_over divisor : upper horner -> upper poly :=
  map_entries (fun h => Over h divisor).

Definition has_margin K n G :=
  let unit := at_least_one (fineness G) in
  let boxes := map_entries (enclose_in K unit (fun _ => Anything)) (entries G) in
  match spread boxes with
  | Some s => eliminate n (margin G) (map_entries lower_end boxes) (margin G - s - 1)
  | None => false
  end.

Definition is_definite K n G :=
  match n, entries G with
  | 1%nat, [(p, [])] => is_positive K p
  | _, _ => has_margin K n G
  end.

Section Definite.
  Variables (K : constants) (env : symbol -> R) (n : nat) (G : gram) (z : vector).
  Hypothesis Hfits : fits K env.
  Hypothesis z_ends : forall i, (n <= i)%nat -> z i = 0.

  Lemma square_small i : z i * z i <= squares n z.
  Proof.
    destruct (le_lt_dec n i) as [->%z_ends|]; [|now apply square_le_squares].
    rewrite Rmult_0_l. apply squares_nonnegative.
  Qed.

  Lemma products_small i j : Rabs (z i * z j) <= squares n z.
  Proof.
    generalize (square_small i) (square_small j)
      (Rle_0_sqr (z i + z j)) (Rle_0_sqr (z i - z j)).
    unfold Rsqr. open_abs. lra.
  Qed.

  Let bounded_below :=
    exists least, 0 < least /\ least * squares n z <= form (value env) (entries G) z.

  Lemma has_margin_sound : has_margin K n G = true -> bounded_below.
  Proof.
    unfold has_margin. pose proof (at_least_one_positive (fineness G)) as Hunit.
    set (unit := at_least_one _) in *. destruct (spread _) eqn:Hs; [|easy].
    intros H%(eliminate_sound _ _ _ _ _ z products_small). push_real_in H.
    apply (form_rounded (squares n z) unit (value env)) with (2 := products_small) in Hs.
    - exists (/ real unit). split; [now apply Rinv_0_lt_compat|].
      apply (Rmult_le_reg_r _ _ _ Hunit). field_simplify; lra.
    - intro p. now apply enclose_in_sound.
  Qed.

  Theorem is_definite_sound : is_definite K n G = true -> bounded_below.
  Proof.
    generalize has_margin_sound. unfold is_definite, bounded_below.
    destruct n as [|[|]]; auto. destruct (entries G) as [|[p [|]] [|]]; auto.
    exists (value env p). split; [now apply (is_positive_sound K) | simpl; lra].
  Qed.
End Definite.
