"""Other programs' files, each translated into our own settings and rules. The engine knows none of them."""
