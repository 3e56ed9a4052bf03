(** When a direction can be followed within a set.

    A short step along it keeps the flat conditions, and enters the curved inequalities.
    It misses a curved equality only slightly, which a slot of the equality's own mends. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Tangents.

(** An upper bound on the degree in the free slots. *)
Fixpoint degree (free : N -> bool) e :=
  match e with
  | Num _ _ => O
  | Slot i => if free i then 1%nat else O
  | Add a b => Nat.max (degree free a) (degree free b)
  | Mul a b => (degree free a + degree free b)%nat
  | Opp a => degree free a
  end.

(** A condition, and for a curved equality the slot that mends it. *)
Definition marked := (condition * option N)%type.

Definition mending_slots : list marked -> list N :=
  flat_map (fun m => match snd m with Some i => [i] | None => [] end).

Definition is_flat free (l : list marked) :=
  let is_mending := is_among (mending_slots l) in
  fun e => (degree free e <=? 1)%nat && uses_only (fun i => negb (is_mending i)) e.

(** Whether changing the slot leaves all mended equalities alone. *)
Definition spares i : list marked -> bool :=
  forallb (fun m => match snd m with
                    | Some _ => uses_only (fun j => negb (j =? i)%N) (snd (fst m))
                    | None => true
                    end).

Section Steps.
  Variables (P W : point) (free : N -> bool).
  Hypothesis W_bounded : bounded W.
  Hypothesis W_free : moves_only free W.

  Lemma no_slope e : degree free e = O -> slope P W e = 0.
  Proof.
    induction e as [|i| | |]; simpl; intros H; rewrite ?IHe1, ?IHe2, ?IHe by lia; try lra.
    apply W_free. now destruct (free i).
  Qed.

  Lemma flat_step s e :
    (degree free e <= 1)%nat -> interpret (step_along s W P) e = predicted P W s e.
  Proof.
    unfold predicted. induction e as [| | |a IHa b IHb|]; simpl; intros H;
      rewrite ?IHe1, ?IHe2, ?IHe, ?IHa, ?IHb by lia; try (unfold step_along; lra).
    assert (degree free a = O \/ degree free b = O) as [-> % no_slope | -> % no_slope]
      by lia; lra.
  Qed.

  (** The list is mended from its end. *)
  Fixpoint can_mend (l : list marked) :=
    match l with
    | [] => True
    | (c, Some i) :: rest => slope P (axis i) (snd c) <> 0 /\ spares i rest = true /\
    can_mend rest
    | _ :: rest => can_mend rest
    end.

  Definition is_mended l s Q :=
    (forall i, ~ In i (mending_slots l) -> Q i = step_along s W P i) /\
    (forall c i, In (c, Some i) l -> interpret Q (snd c) = predicted P W s (snd c)).

  Lemma nothing_to_mend l : mending_slots l = [] -> frequently P W (is_mended l).
  Proof.
    intros E. apply (frequently_implies _ _ (frequently_straight P W)). intros s Q _ ->.
    split; [easy|]. intros c i H.
    assert (Hi : In i (mending_slots l))
      by (apply in_flat_map; exists (c, Some i); simpl; auto).
    now rewrite E in Hi.
  Qed.

  (** The step ends strictly inside the condition, or changes it just as its slope says. *)
  Definition enters (c : condition) :=
    fst c <> Zero /\
    (0 < interpret P (snd c) \/ 0 <= interpret P (snd c) /\ 0 < slope P W (snd c)).

  Definition keeps l (m : marked) := let (c, mark) := m in
    is_weak (fst c) = true /\ meets P c /\ relates (fst c) (slope P W (snd c)) /\
    (mark <> None \/ is_flat free l (snd c) = true).

  Lemma entering c : enters c -> eventually P W (fun _ Q => meets Q c).
  Proof.
    assert (Hpositive : forall r x, r <> Zero -> 0 < x -> relates r x).
    { intros [] x ? ?; simpl; [congruence | lra ..]. }
    intros [Hkind [H | [Hat H]]].
    - apply (eventually_implies _ _ (stays_positive _ _ W_bounded _ H)).
      intros _ Q _ ?. apply Hpositive; [easy | lra].
    - apply (eventually_implies _ _ (rises _ _ W_bounded _ H)).
      intros _ Q _ ?. apply Hpositive; [easy | lra].
  Qed.

  Lemma keeping l m s Q :
    In m l -> keeps l m -> 0 < s -> is_mended l s Q -> meets Q (fst m).
  Proof.
    destruct m as [c mark]. intros Hin (? & ? & ? & Hexact) ? [Hslots Hmended].
    unfold meets. simpl.
    replace (interpret Q (snd c)) with (predicted P W s (snd c)); [now apply weak_sum|].
    destruct mark; [symmetry; eauto|].
    destruct Hexact as [|[Hflat Huses]%andb_prop]; [easy|].
    rewrite <- flat_step by now apply Nat.leb_le. apply (interpret_agrees _ _ _ _ Huses).
    intros i Hi%negb_true_iff. symmetry. apply Hslots. intros ?%is_among_iff. congruence.
  Qed.

  Theorem can_follow l :
    frequently P W (is_mended l) -> Forall (fun i => free i = true) (mending_slots l) ->
    (forall m, In m l -> enters (fst m) \/ keeps l m) ->
    frequently P W (fun _ Q => (forall i, free i = false -> Q i = P i) /\
      satisfies Q (map fst l)).
  Proof.
    intros Hmend Hfree Hall.
    assert (Hlate : eventually P W (fun s Q => forall m, In m l ->
      is_mended l s Q -> meets Q (fst m))).
    { apply eventually_each. intros m Hm. destruct (Hall _ Hm) as [H%entering|].
      - now apply (eventually_implies _ _ H).
      - apply (eventually_implies _ _ (always _ _ (fun _ _ => True) (fun _ _ => I))).
        eauto using keeping. }
    apply (frequently_implies _ _ (frequently_with _ _ Hmend Hlate)). intros s Q _ [HQ H].
    split.
    - intros i Hi. rewrite (proj1 HQ) by (intros ?%(Forall_In Hfree); congruence).
      unfold step_along. rewrite (W_free i Hi). lra.
    - apply Forall_map, Forall_forall. auto.
  Qed.
End Steps.

(** Mending.v proves this. A proof without curved equalities does not include it. *)
Definition mending_is_possible :=
  forall P W l, bounded W -> can_mend P l -> frequently P W (is_mended P W l).
