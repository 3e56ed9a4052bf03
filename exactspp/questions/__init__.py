"""`solve`, `bounds`, `certify`, batches, and the limits around them."""
