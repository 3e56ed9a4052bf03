(** The statement about several saddle points: each x of a list with each y of another. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Saddles.

Fixpoint any_of (l : list Prop) :=
  match l with [] => False | [A] => A | A :: rest => A \/ any_of rest end.

Lemma any_of_iff {A} (Phi : A -> Prop) l : any_of (map Phi l) <-> Exists Phi l.
Proof.
  induction l as [|a l IH]; [split; inversion 1|].
  rewrite Exists_cons, <- IH. destruct l; simpl; tauto.
Qed.

Lemma equals_one_of {A} a (f : A -> list R) l : (forall k, length a = length (f k)) ->
  any_of (map (fun p => all_of (equal a p)) (map f l)) <-> Exists (fun k => a = f k) l.
Proof.
  intros H. rewrite map_map. apply (iff_trans (any_of_iff _ _)). split; apply Exists_impl.
  - now intros k ?%all_of_iff%(equal_iff _ _ (H k)).
  - intros k ?. now apply all_of_iff, equal_iff.
Qed.

(** * Points in ranges that are apart differ *)

Definition ends r :=
  match r with Exactly q => (q, q) | Within a b | Solving _ a b => (a, b) end.

Definition is_below r r' :=
  is_positive no_constants (sub (constant (fst (ends r'))) (constant (snd (ends r)))).

Lemma is_below_sound r r' x : is_below r r' = true -> lies_in r x -> ~ lies_in r' x.
Proof.
  intros H%(is_positive_sound _ _ (setting_fits no_constants (fun _ => origin) eq_refl)).
  unfold constant in H. rewrite value_sub, !value_number in H.
  destruct r, r'; simpl in *; unfold of_ratio; lra.
Qed.

Fixpoint are_apart n (a b : list range) :=
  match n, a, b with
  | S k, r :: a', r' :: b' => is_below r r' ||| is_below r' r ||| are_apart k a' b'
  | _, _, _ => false
  end.

Lemma are_apart_sound l : forall a b, are_apart (length l) a b = true ->
  all_true (located a l) -> ~ all_true (located b l).
Proof.
  induction l as [|x l IH]; intros [|r a] [|r' b]; try discriminate.
  intros [[H | H]%orb_prop | H]%orb_prop [? ?]%Forall_cons_iff [? ?]%Forall_cons_iff;
    [eapply (is_below_sound r r') | eapply (is_below_sound r' r) | eapply IH]; eassumption.
Qed.

Fixpoint all_apart n (l : list entry) :=
  match l with
  | [] => true
  | it :: rest =>
      forallb (fun it' => are_apart n (snd it) (snd it')) rest && all_apart n rest
  end.

Lemma all_apart_sound n (f : entry -> list R) l : (forall it, length (f it) = n) ->
  all_apart n l = true -> (forall it, In it l -> all_true (located (snd it) (f it))) ->
  NoDup (map f l).
Proof.
  intros Hn. induction l as [|it l IH]; [constructor|]. intros [H ?]%andb_prop Hl.
  constructor; [|auto with datatypes]. intros (it' & E & Hin)%in_map_iff.
  apply (are_apart_sound (f it) (snd it) (snd it')); [| |rewrite <- E]; auto with datatypes.
  rewrite Hn. apply (forallb_In H _ Hin).
Qed.

(** * The statement *)

Definition differ (points : list (list R)) :=
  only_if (1 <? length points)%nat (NoDup points).

Definition is_one_of g (points : side -> list (list R)) x y :=
  all_of (for_players g (fun s =>
    any_of (map (fun p => all_of (equal (both x y s) p)) (points s)))).

Definition several_points g (for_x for_y : list (list range)) v complete :=
  some_points g Min for_x (fun xs => some_points g Max for_y (fun ys =>
    let is_listed := is_one_of g (both xs ys) in
    all_of ((differ xs ++ differ ys) ++
      for_every_pair g (fun x y =>
        is_listed x y -> saddle_point g x y /\ lies_in v (outcome g x y)) ::
      only_if complete
        (for_every_pair g (fun x y => saddle_point g x y -> is_listed x y))))).

Section Several.
  Context {pb : problem} {pairs : list (examined pb)} {shown : side -> list entry}.
  Let points s := map (fun it => listed pb s (point_in pb pairs it)) (shown s).

  Lemma is_one_of_iff g z : describes pb g -> (forall s, shown s <> []) ->
    is_one_of g (both (points Min) (points Max))
      (listed pb Min z) (listed pb Max z) <-> forall s, is_among_shown pb pairs shown s z.
  Proof.
    intros Hg Hsome. unfold is_one_of. set (Phi := fun s : side => any_of _).
    assert (HPhi : forall s, Phi s <-> is_among_shown pb pairs shown s z).
    { intros []; apply equals_one_of; intro; now rewrite !length_listed. }
    apply (iff_trans (all_of_iff _)). eapply iff_trans; [apply (for_players_iff _ Hg)|].
    - intros s E. apply HPhi. unfold is_among_shown. specialize (Hsome s).
      destruct (shown s); [easy|]. left. now rewrite !listed_absent.
    - split; intros H s; apply HPhi, H.
  Qed.

  Theorem several_points_claim {v complete} g : describes pb g ->
    established pb pairs shown v complete ->
    for_both (fun s => all_apart (dimension pb s) (shown s)) = true ->
    with_a_value g
      (several_points g (map snd (shown Min)) (map snd (shown Max)) v complete).
  Proof.
    intros Hg [Hpb Hdefined Hsome Hlocated Hshown Hvalue Hcovered] Hapart.
    apply (with_a_value_intro _ Hg Hpb _ Hdefined).
    do 2 (apply (some_points_intro _ Hg _ _ (point_in pb pairs)); [apply Hlocated|]).
    apply all_of_iff. fold (points Min) (points Max). apply Forall_both.
    { assert (H : forall s, NoDup (points s)).
      { intro s. apply all_apart_sound with (2 := for_both_sound Hapart s), Hlocated.
        intro. apply length_listed. }
      apply Forall_both; apply only_if_intro; intros _; apply H. }
    constructor; [|apply only_if_intro; intros Hcomplete];
      apply (for_every_pair_intro _ Hg).
    - intros z H. pose proof (Hshown z (proj1 (is_one_of_iff g z Hg Hsome) H)).
      rewrite (outcome_listed _ Hg), swap_same.
      split; [now apply (saddle_point_iff _ Hg) | now apply Hvalue].
    - intros z H%(saddle_point_iff _ Hg Hpb).
      apply (is_one_of_iff g z Hg Hsome), (Hcovered Hcomplete _ H).
  Qed.
End Several.
