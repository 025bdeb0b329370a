"""The notation in which a formula is written once. It is parsed into a tree, and never executed."""
