"""What following the recommendations will cost in the next twelve months."""
