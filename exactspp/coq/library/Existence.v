(** That a system of equations has a solution in a small box.

    The exporter gives a centre m and a linear map C, an inverse of the Jacobian that is
    scaled so that the equations at m + C u are close to step * u on the unit cube.
    Banach's theorem then gives a solution. That it is the only one is not needed,
    since a statement encloses each number that it mentions. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export FixedPoint Constants.

Definition by_index (u : vector) s := u (index_of s).

(** On the unit cube, [norm] bounds a polynomial and [steepness] its slopes. *)
Fixpoint norm p :=
  match p with Const a => BigZ.abs a | Node _ r f => (norm r + norm f)%bigZ end.

Fixpoint steepness p :=
  match p with
  | Const _ => 0%bigZ
  | Node _ r f => (steepness r + (norm f + steepness f))%bigZ
  end.

Definition change p u v := eval (by_index u) p - eval (by_index v) p.

Lemma norm_sound u p : near 1 u origin -> Rabs (eval (by_index u) p) <= real (norm p).
Proof.
  intros Hu. induction p as [|s r IHr f IHf]; simpl; to_reals; [lra|].
  rewrite <- (Rmult_1_l (real (norm f))).
  apply abs_add_le, abs_mul_le; auto. now apply near_origin.
Qed.

Lemma steepness_sound u v d p : near 1 u origin -> near 1 v origin -> near d u v ->
  Rabs (change p u v) <= real (steepness p) * d.
Proof.
  intros Hu Hv Hd. induction p as [|s r IHr f IHf]; unfold change; simpl; to_reals.
  - apply abs_le_iff. lra.
  - pose proof (abs_mul_le _ _ _ _ (Hd (index_of s)) (norm_sound u f Hu)) as Hs.
    pose proof (abs_mul_le _ _ _ _ (near_origin _ _ Hv (index_of s)) IHf) as Hf.
    apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _ IHr (abs_add_le _ _ _ _ Hs Hf))).
    + unfold change, by_index. lra.
    + lra.
Qed.

Section Existence.
  Variables (K : system) (step : bigZ).
  Variable offsets : list horner.  (* the rows of C, with [Con j] for coordinate j of u *)
  Let unit := unit_of K.
  Let box := box_around K (radius K).
  Let offset s := nth (index_of s) offsets (Const 0).

  (** A linear form in u that changes like weight * p, and a bound on the error. *)
  Fixpoint linearise weight p : option (horner * bigZ) :=
    match p with
    | Const _ => Some (Const 0, 0%bigZ)
    | Node s r f =>
        match linearise weight r, linearise (interval_mul unit weight (box s)) f,
              interval_mul unit weight (enclose unit box f) with
        | Some (A, e), Some (B, e'), Between a b =>
            Some (merge (merge A B) (scale a (offset s)),
                  (e + e' + (b - a) * radius K)%bigZ)
        | _, _, _ => None
        end
    end.

  Definition starts_small p :=
    match enclose unit (box_around K 0) p with
    | Between a b => (- step <=? 2 * a)%bigZ && (2 * b <=? step)%bigZ
    | Anything => false
    end.

  Definition follows_coordinate i p :=
    match linearise (Between unit unit) p with
    | Some (A, loss) =>
        let rest := merge A (scale (- (step * unit)) (atom (Con (N.of_nat i)))) in
        (2 * (loss + steepness rest) <=? step * unit)%bigZ
    | None => false
    end.

  Definition has_solution :=
    (0 <? unit)%bigZ && (0 <? step)%bigZ && (0 <=? radius K)%bigZ &&
    forallb (fun p => steepness p <=? radius K)%bigZ offsets &&
    forallb (symbols_pass is_constant) (equations K) &&
    all_below (length (equations K)) (fun i =>
      let p := nth i (equations K) (Const 0) in starts_small p && follows_coordinate i p).

  Let moved u : vector := fun i =>
    let shift := change (nth i offsets (Const 0)) u origin in
    (real (nth i (centre K) 0%bigZ) + shift) / real unit.

  Section Checked.
    Hypothesis unit_positive : 0 < real unit.
    Hypothesis offsets_small : forall s, real (steepness (offset s)) <= real (radius K).

    Lemma moved_scaled u s : by_index (moved u) s * real unit =
      real (nth (index_of s) (centre K) 0%bigZ) + change (offset s) u origin.
    Proof. unfold by_index, moved, offset. field. lra. Qed.

    Lemma offset_change u v d s : near 1 u origin -> near 1 v origin -> near d u v ->
      Rabs (change (offset s) u v) <= real (radius K) * d.
    Proof.
      intros Hu Hv Hd. apply (Rle_trans _ _ _ (steepness_sound _ _ _ _ Hu Hv Hd)).
      apply Rmult_le_compat_r; eauto using near_nonnegative.
    Qed.

    Lemma moved_in_box u s :
      near 1 u origin -> contains unit (box s) (by_index (moved u) s).
    Proof.
      intros Hu. simpl. rewrite moved_scaled. to_reals.
      generalize (offset_change u origin 1 s Hu (near_refl _ _ Rle_0_1) Hu).
      open_abs. lra.
    Qed.

    Lemma linearise_sound u v d p : near 1 u origin -> near 1 v origin -> near d u v ->
      forall weight x A e, linearise weight p = Some (A, e) -> contains unit weight x ->
      Rabs (x * change p (moved u) (moved v) * real unit * real unit - change A u v)
        <= real e * d.
    Proof.
      intros Hu Hv Hd. induction p as [|s r IHr f IHf]; simpl; intros weight x A e H Hx.
      { injection H as <- <-. unfold change. simpl. to_reals. apply abs_le_iff. lra. }
      destruct (linearise weight r) as [[Ar er]|] eqn:Hr; [|easy].
      destruct (linearise _ f) as [[Af ef]|] eqn:Hf; [|easy].
      apply (IHr _ x) in Hr; [|easy].
      apply (IHf _ (x * by_index (moved v) s)) in Hf;
        [|auto using interval_mul_sound, moved_in_box].
      set (slope := x * eval (by_index (moved u)) f).
      assert (Hs : contains unit (interval_mul unit weight (enclose unit box f)) slope).
      { apply interval_mul_sound, enclose_sound; auto using moved_in_box. }
      destruct (interval_mul unit weight (enclose unit box f)) as [|a b]; [easy|].
      injection H as <- <-. simpl in Hs.
      assert (Ha : Rabs (slope * real unit - real a) <= real b - real a)
        by (apply abs_le_iff; lra).
      pose proof (abs_mul_le _ _ _ _ Ha (offset_change u v d s Hu Hv Hd)) as Hterm.
      apply (abs_le_eq _ _ _ _ (abs_add_le _ _ _ _ (abs_add_le _ _ _ _ Hr Hf) Hterm)).
      - unfold change, slope. simpl. rewrite !eval_merge, !eval_scale.
        generalize (moved_scaled u s) (moved_scaled v s). unfold change. intros.
        replace (eval (by_index u) (offset s)) with (eval (by_index v) (offset s) +
          (by_index (moved u) s - by_index (moved v) s) * real unit) by lra.
        lra.
      - to_reals. lra.
    Qed.

    Hypothesis step_positive : 0 < real step.
    Let residual p u := eval (by_index (moved u)) p * real unit / real step.

    Lemma starts_small_sound p : starts_small p = true -> Rabs (residual p origin) <= 1 / 2.
    Proof.
      unfold starts_small, residual. intros H.
      assert (Hp : contains unit (enclose unit (box_around K 0) p)
                     (eval (by_index (moved origin)) p)).
      { apply enclose_sound; [easy|]. intro s. simpl. rewrite moved_scaled.
        unfold change. to_reals. lra. }
      destruct (enclose _ _ p); [easy|]. simpl in Hp. to_reals. apply abs_le_iff.
      split; apply (Rmult_le_reg_r _ _ _ step_positive); field_simplify; lra.
    Qed.

    Lemma follows_coordinate_sound i p u v d : follows_coordinate i p = true ->
      near 1 u origin -> near 1 v origin -> near d u v ->
      Rabs (residual p u - residual p v - (u i - v i)) <= d / 2.
    Proof.
      unfold follows_coordinate. intros H Hu Hv Hd.
      destruct (linearise _ p) as [[A e]|] eqn:HA; [|easy].
      apply (linearise_sound u v d p Hu Hv Hd _ 1) in HA; [|simpl; lra].
      set (rest := merge A _) in H. to_reals.
      pose proof (abs_add_le _ _ _ _ HA (steepness_sound u v d rest Hu Hv Hd)) as Hsum.
      assert (Hscale : 0 < real step * real unit) by now apply Rmult_lt_0_compat.
      apply (Rmult_le_reg_r _ _ _ Hscale).
      apply (Rle_trans _ _ _ (Rmult_le_compat_l _ _ _ (Rabs_pos _) (Rle_abs _))).
      rewrite <- Rabs_mult.
      apply (abs_le_eq _ _ _ _ Hsum).
      - unfold change, rest, residual. rewrite !eval_merge, !eval_scale, !eval_atom.
        unfold by_index, index_of. rewrite Nat2N.id. to_reals. field. lra.
      - apply (Rmult_le_compat_r _ _ _ (near_nonnegative Hd)) in H. lra.
    Qed.
  End Checked.

  Theorem constants_exist : {c | has_solution = true -> is_solution K c}.
  Proof.
    destruct has_solution eqn:H; [|now exists origin]. unfold has_solution in H.
    apply four_checks in H as (H & Hoffsets & Hscalars & Hall). to_reals.
    assert (Hsmall : forall s, real (steepness (offset s)) <= real (radius K)).
    { intro s. apply Forall_nth_default; [|simpl; now to_reals].
      apply Forall_forall. intros p Hp. apply real_leb, (forallb_In Hoffsets), Hp. }
    pose proof (fun i Hi => andb_prop _ _ (all_below_sound Hall i Hi)) as Hrow.
    destruct (solvable (fun u i => eval (by_index (moved u)) (nth i (equations K) (Const 0))
      * real unit / real step) (length (equations K)) 1) as (u & Hu & Hzero).
    - lra.
    - intros i Hi. now apply starts_small_sound, Hrow.
    - intros u v d i Hu Hv Hd Hi. apply follows_coordinate_sound; auto. now apply Hrow.
    - exists (moved u). intros _ env Henv. split; [easy | |].
      + intro i. rewrite Henv. now apply (moved_in_box ltac:(easy) Hsmall u (Con i)).
      + intros p Hp.
        rewrite (eval_agrees _ _ _ (by_index (moved u)) (forallb_In Hscalars _ Hp))
          by (intros [|i]; [easy | intro; apply Henv]).
        destruct (In_nth _ _ (Const 0) Hp) as (i & Hi%Hzero & <-).
        apply (Rmult_eq_reg_r (real unit / real step)); [lra|].
        now apply Rgt_not_eq, Rdiv_lt_0_compat.
  Qed.
End Existence.

Definition Isolated K step offsets :=
  Constants K (has_solution K step offsets) (constants_exist K step offsets).
