"""Where trees stand: ground heights, masks, the spawner and competition. NumPy only."""
