"""From a numerical candidate to a proof. Nothing here is trusted."""
