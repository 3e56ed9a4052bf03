(** Tables with binary numbers for keys, so that a look-up costs only their digits. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Basics.

Inductive table A := Vacant | Fork (even : table A) (here : option A) (odd : table A).

Arguments Vacant {A}.
Arguments Fork {A}.

Section Tables.
  Context {A : Type}.

  Fixpoint get_at (default : A) t key :=
    match t, key with
    | Vacant, _ => default
    | Fork _ here _, xH => match here with Some a => a | None => default end
    | Fork t' _ _, xO rest | Fork _ _ t', xI rest => get_at default t' rest
    end.

  Fixpoint put_at key (a : A) t :=
    let '(even, here, odd) :=
      match t with Vacant => (Vacant, None, Vacant) | Fork e h o => (e, h, o) end in
    match key with
    | xH => Fork even (Some a) odd
    | xO rest => Fork (put_at rest a even) here odd
    | xI rest => Fork even here (put_at rest a odd)
    end.

  Definition get default t i := get_at default t (N.succ_pos i).
  Definition put i := put_at (N.succ_pos i).

  Lemma get_put d i a t j : get d (put i a t) j = if (i =? j)%N then a else get d t j.
  Proof.
    replace (i =? j)%N with (N.pos (N.succ_pos i) =? N.pos (N.succ_pos j))%N.
    - unfold get, put. generalize (N.succ_pos i) (N.succ_pos j). intro p. revert t.
      induction p as [p IH | p IH |]; intros [] []; simpl; now rewrite ?IH.
    - rewrite !N.succ_pos_spec. destruct (N.eqb_spec i j) as [->|]; [apply N.eqb_refl|].
      now apply N.eqb_neq; intros ?%N.succ_inj.
  Qed.

  Lemma put_keeps (P : A -> Prop) d i a t :
    P a -> (forall j, P (get d t j)) -> forall j, P (get d (put i a t) j).
  Proof. intros. rewrite get_put. now destruct (i =? j)%N. Qed.

  (** The items of a list, under the keys from [start] on. *)
  Fixpoint table_from start l :=
    match l with
    | [] => Vacant
    | a :: rest => put start a (table_from (N.succ start) rest)
    end.

  Definition table_of := table_from 0.

  Lemma get_table_of d l i : get d (table_of l) i = nth (N.to_nat i) l d.
  Proof.
    unfold table_of. rewrite <- (N2Nat.id i) at 1.
    change (N.of_nat ?k) with (0 + N.of_nat k)%N. generalize (N.to_nat i) 0%N.
    induction l as [|a l IH]; intros k start; [now destruct k|].
    cbn [table_from]. rewrite get_put.
    destruct (N.eqb_spec start (start + N.of_nat k)), k; try (reflexivity || lia).
    cbn [nth]. rewrite <- (IH k (N.succ start)). f_equal. lia.
  Qed.

  Fixpoint entries_pass (test : A -> bool) t :=
    match t with
    | Vacant => true
    | Fork even here odd =>
        match here with Some a => test a | None => true end &&
        entries_pass test even && entries_pass test odd
    end.

  Lemma entries_pass_sound (P : A -> Prop) test d t i : entries_pass test t = true ->
    (forall a, test a = true -> P a) -> P d -> P (get d t i).
  Proof.
    intros H ? ?. unfold get. generalize (N.succ_pos i).
    induction t as [|even IHe here odd IHo]; [easy|].
    apply three_checks in H as (? & ? & ?). intros []; simpl; auto. destruct here; auto.
  Qed.
End Tables.

(** Add an item to the list under a key. *)
Definition file_under {A} i (a : A) t := put i (a :: get [] t i) t.

Definition set_of := fold_right (fun i => put i true) Vacant.

(** Give this its list first and use the result many times: the table is then built once. *)
Definition is_among l := get false (set_of l).

Lemma is_among_iff l i : is_among l i = true <-> In i l.
Proof.
  unfold is_among. induction l as [|j l IH]; simpl; [easy|].
  rewrite get_put. destruct (N.eqb_spec j i); tauto.
Qed.

(** So many numbers in a row. *)
Fixpoint run_from start n :=
  match n with O => [] | S k => start :: run_from (N.succ start) k end.

Lemma in_run n : forall start i,
  In i (run_from start n) <-> (start <= i < start + N.of_nat n)%N.
Proof. induction n as [|n IH]; intros; cbn [run_from In]; rewrite ?IH; lia. Qed.

Global Opaque put.
