"""Replays the plant's history with no hindsight, beside simpler methods."""
