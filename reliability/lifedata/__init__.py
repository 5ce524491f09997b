"""Statistics of lives: arrays in, results out."""
