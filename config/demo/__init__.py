"""A simulated mine, to try Sparecast on."""
