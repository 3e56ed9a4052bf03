(** Places: polynomials that stand for the slots at some point, with the copies of
    definitions that this takes. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Problem.

(** What becomes of a definition when variables change: it gets a variable of its own,
    keeps its polynomial, or has a known value. The exporter says which. *)
Inductive image := Copied | Kept | Given (p : poly).

Section Places.
  Variables (pb : problem) (K : constants).

  Definition place_of (variables others : place) : place :=
    let end_ := width pb in
    fun i => if (i <? size pb)%N then variables i
             else if (i <? end_)%N then others i else zero.

  Definition in_general := place_of (variable 0) (variable 0).

  Definition image_of images i := get Copied images (i - size pb).

  Definition derived (base copy variables : place) images := place_of variables (fun i =>
    match image_of images i with Copied => copy i | Kept => base i | Given p => p end).

  Definition images_pass base there images :=
    forallb (fun d =>
      match image_of images (slot d) with
      | Copied => true
      | Kept => forallb (fun e => vanishes K (sub (expand there e) (expand base e)))
                  [first d; second d]
      | Given _ => is_value K there d
      end) (definitions pb).

  Definition copied images :=
    filter (fun d => match image_of images (slot d) with Copied => true | _ => false end)
      (definitions pb).

  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis solved : is_solved K = true.
  Variable w : scene.
  Let env := setting K w.

  Lemma place_of_seen variables others z (there := place_of variables others) :
    (forall i, (i < size pb)%N -> value env (variables i) = z i) ->
    (forall d, In d (definitions pb) -> there (slot d) = others (slot d) ->
       same_arguments (seen env there) (settle pb z) d ->
       value env (others (slot d)) = result (settle pb z) d) ->
    seen env there = settle pb z.
  Proof.
    intros Hvariables Hothers. apply (is_settled _ well_formed); unfold seen at 1.
    - intros i H. unfold there, place_of. rewrite (proj2 (N.ltb_lt _ _) H). auto.
    - intros i H. unfold there, place_of, width in *.
      rewrite !(proj2 (N.ltb_ge _ _)) by lia. apply value_zero.
    - intros d Hd [Hlow%N.ltb_ge Hhigh%N.ltb_lt] ?.
      assert (E : there (slot d) = others (slot d)).
      { unfold there, place_of. now rewrite Hlow, Hhigh. }
      unfold seen. rewrite E. auto.
  Qed.

  Lemma in_general_seen z : w O = settle pb z -> seen env in_general = settle pb z.
  Proof.
    intros H. apply place_of_seen; intros; unfold env; rewrite value_variable, H;
      auto using settle_variable, settle_definition.
  Qed.

  Lemma given_value there d P : is_value K there d = true ->
    same_arguments (seen env there) P d -> value env (there (slot d)) = result P d.
  Proof.
    intros H <-%same_result. apply (is_value_sound K env _ _ (setting_fits _ _ solved) H).
  Qed.

  Theorem derived_seen base copy variables images z z' :
    images_pass base (derived base copy variables images) images = true ->
    seen env base = settle pb z -> seen env copy = settle pb z' ->
    (forall i, (i < size pb)%N -> value env (variables i) = z' i) ->
    seen env (derived base copy variables images) = settle pb z'.
  Proof.
    intros Hpass Hbase Hcopy Hvariables. apply place_of_seen; [easy|].
    fold (derived base copy variables images). set (there := derived _ _ _ _) in *.
    intros d Hd E Hsame. pose proof (forallb_In Hpass _ Hd) as H. cbv beta in H.
    destruct (image_of images (slot d)).
    - now rewrite <- settle_definition, <- Hcopy.
    - rewrite <- (same_result _ _ _ Hsame). fold (seen env base (slot d)).
      rewrite Hbase, settle_definition, <- Hbase by easy. apply same_result.
      simpl in H. apply andb_prop in H as [Ha [Hb _]%andb_prop].
      apply (vanishes_sound _ env (setting_fits _ _ solved)) in Ha, Hb.
      rewrite value_sub, !value_expand in Ha, Hb. split; lra.
    - rewrite <- E. now apply given_value.
  Qed.
End Places.
