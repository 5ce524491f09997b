"""The way back to the ERP: recommended min/max that differ from its own, accepted and exported."""
