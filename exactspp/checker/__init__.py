"""Trusted: read a certificate, rebuild the facts, apply the rules, word the claim."""
