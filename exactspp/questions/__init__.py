"""`solve`, `bounds`, `certify`, batches, and the time limit around them."""
