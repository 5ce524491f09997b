"""The main job: lives, then fits, demand, levels and orders."""
