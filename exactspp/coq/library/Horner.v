(** Polynomials with integer coefficients, in Horner's form.

    The operations keep the symbols in order, so that zero is always [Const 0].
    No lemma needs that: a polynomial out of order could only make a check fail. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Integers.

(** [Var r i] is variable or definition [i], or for r > 0 its copy for reply r. *)
Inductive symbol := Var (reply index : N) | Con (index : N).

(** [Node s rest factor] is rest + s * factor. *)
Inductive horner := Const (a : bigZ) | Node (s : symbol) (rest factor : horner).

Fixpoint eval (env : symbol -> R) p :=
  match p with
  | Const a => real a
  | Node s r f => eval env r + env s * eval env f
  end.

(** Constants come last, so the coefficients of the variables are subtrees. *)
Definition compare_symbols s t :=
  match s, t with
  | Var r i, Var q j => match (r ?= q)%N with Eq => (i ?= j)%N | order => order end
  | Var _ _, Con _ => Lt
  | Con _, Var _ _ => Gt
  | Con i, Con j => (i ?= j)%N
  end.

Lemma compare_symbols_eq s t : compare_symbols s t = Eq -> s = t.
Proof.
  destruct s as [r i | i], t as [q j | j]; simpl; try easy.
  - destruct (N.compare_spec r q); try easy. intros ->%N.compare_eq. now subst.
  - now intros ->%N.compare_eq.
Qed.

Definition is_null p := match p with Const a => (a =? 0)%bigZ | _ => false end.

Lemma is_null_sound env p : is_null p = true -> eval env p = 0.
Proof. destruct p; simpl; [intro; now to_reals | easy]. Qed.

Definition node s r f := if is_null f then r else Node s r f.

Lemma eval_node env s r f : eval env (node s r f) = eval env r + env s * eval env f.
Proof.
  unfold node. destruct (is_null f) eqn:H; [rewrite (is_null_sound _ _ H); lra | easy].
Qed.

Definition atom s := Node s (Const 0) (Const 1).

Lemma eval_atom env s : eval env (atom s) = env s.
Proof. simpl. to_reals. lra. Qed.

Fixpoint map_coefficients change p :=
  match p with
  | Const a => Const (change a)
  | Node s r f => Node s (map_coefficients change r) (map_coefficients change f)
  end.

Definition scale a p :=
  if (a =? 0)%bigZ then Const 0
  else if (a =? 1)%bigZ then p
  else map_coefficients (BigZ.mul a) p.

Lemma eval_scale env a p : eval env (scale a p) = real a * eval env p.
Proof.
  unfold scale.
  destruct (a =? 0)%bigZ eqn:H0. { simpl. to_reals. rewrite H0. lra. }
  destruct (a =? 1)%bigZ eqn:H1. { to_reals. rewrite H1. lra. }
  induction p as [|s r IHr f IHf]; simpl; [apply real_mul | rewrite IHr, IHf; lra].
Qed.

Fixpoint merge p := fix merge_p q :=
  match p, q with
  | Const a, Const b => Const (a + b)
  | Const _, Node t r' f' => if is_null p then q else Node t (merge_p r') f'
  | Node s r f, Const _ => if is_null q then p else Node s (merge r q) f
  | Node s r f, Node t r' f' =>
      match compare_symbols s t with
      | Lt => Node s (merge r q) f
      | Gt => Node t (merge_p r') f'
      | Eq => node s (merge r r') (merge f f')
      end
  end.

Lemma eval_merge env p q : eval env (merge p q) = eval env p + eval env q.
Proof.
  revert q. induction p as [a | s r IHr f IHf]; induction q as [b | t r' IHr' f' _].
  all: cbn in *.
  - apply real_add.
  - destruct (a =? 0)%bigZ eqn:Ha; cbn; [to_reals | rewrite IHr']; lra.
  - destruct (b =? 0)%bigZ eqn:Hb; cbn; [to_reals | rewrite IHr; cbn]; lra.
  - destruct (compare_symbols s t) eqn:H; cbn.
    + apply compare_symbols_eq in H as ->. rewrite eval_node, IHr, IHf. lra.
    + rewrite IHr. cbn. lra.
    + rewrite IHr'. lra.
Qed.

Fixpoint multiply p := fix multiply_p q :=
  match p, q with
  | Const a, _ => scale a q
  | _, Const b => scale b p
  | Node s r f, Node t r' f' =>
      match compare_symbols s t with
      | Lt => Node s (multiply r q) (multiply f q)
      | Gt => Node t (multiply_p r') (multiply_p f')
      | Eq => Node s (multiply r r') (merge (multiply r f') (multiply f q))
      end
  end.

Lemma eval_multiply env p q : eval env (multiply p q) = eval env p * eval env q.
Proof.
  revert q. induction p as [a | s r IHr f IHf]. { destruct q; apply eval_scale. }
  induction q as [b | t r' IHr' f' IHf']; cbn in *. { rewrite eval_scale. cbn. lra. }
  destruct (compare_symbols s t) eqn:H; cbn.
  - apply compare_symbols_eq in H as ->. rewrite eval_merge, !IHr, IHf. cbn. lra.
  - rewrite IHr, IHf. cbn. lra.
  - rewrite IHr', IHf'. lra.
Qed.

(** Whether a * p = b * q. It stops at the first difference. *)
Fixpoint proportional a p b q :=
  match p, q with
  | Const x, Const y => (a * x =? b * y)%bigZ
  | Node s r f, Node t r' f' =>
      match compare_symbols s t with
      | Eq => proportional a f b f' &&& proportional a r b r'
      | _ => false
      end
  | _, _ => false
  end.

Lemma proportional_sound env a p b q :
  proportional a p b q = true -> real a * eval env p = real b * eval env q.
Proof.
  revert q. induction p as [|s r IHr f IHf]; intros [|t r' f']; simpl; try easy.
  - intro. now to_reals.
  - destruct (compare_symbols s t) eqn:H; try easy. apply compare_symbols_eq in H as ->.
    intros [Hf%IHf Hr%IHr]%andb_prop. apply (f_equal (Rmult (env t))) in Hf. lra.
Qed.

Fixpoint symbols_pass (test : symbol -> bool) p :=
  match p with
  | Const _ => true
  | Node s r f => test s && symbols_pass test r && symbols_pass test f
  end.

Lemma eval_agrees test p env env' : symbols_pass test p = true ->
  (forall s, test s = true -> env s = env' s) -> eval env p = eval env' p.
Proof.
  intros Hp H. induction p as [|s r IHr f IHf]; simpl in *; [easy | split_checks].
  now rewrite IHr, IHf, H.
Qed.

(** Drop the terms in which a symbol passes the test. *)
Fixpoint drop_terms (test : symbol -> bool) p :=
  match p with
  | Const _ => p
  | Node s r f =>
      if test s then drop_terms test r else node s (drop_terms test r) (drop_terms test f)
  end.

Lemma eval_drop_terms test p env :
  eval env (drop_terms test p) = eval (fun s => if test s then 0 else env s) p.
Proof.
  induction p as [|s r IHr f IHf]; simpl; [easy|].
  destruct (test s); rewrite ?eval_node, IHr, ?IHf; lra.
Qed.

Global Opaque merge multiply scale atom node.
