"""The problem in better coordinates, exactly, and the way back for proofs."""
