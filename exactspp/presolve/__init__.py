"""An exact normal form of the problem, and the way back for proofs."""
