"""One tree as a node: grown or read from a bake, with its levels of detail, collision and wind."""
