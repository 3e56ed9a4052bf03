"""Algorithm 3.1 with its levels and cuts, and the record of a run."""
