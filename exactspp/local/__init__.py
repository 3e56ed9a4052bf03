"""The problem in double precision, and local search. Nothing here is proved."""
