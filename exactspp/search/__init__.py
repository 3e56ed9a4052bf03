"""Algorithm 3.1: the loop, its upper and lower level, cuts, and bounds."""
