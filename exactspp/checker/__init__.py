"""The trusted part: certificates, their JSON form, and the rules that accept them."""
