"""Files and pickles. What they hold is checked afterwards, so nothing here is trusted."""
