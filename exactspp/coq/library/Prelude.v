(** What the support library takes from elsewhere. *)

From Coq Require Export Reals ZArith NArith List Bool Lia Lra FunctionalExtensionality.
From Bignums Require Export BigZ.
Export ListNotations.
