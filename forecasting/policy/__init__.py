"""The store's goal: its settings, its curve, what-ifs, the comparison and the replay."""
