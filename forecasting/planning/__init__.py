"""Plans for the whole network: what stock to hold where, for a budget or a target."""
