"""The replay: levels made at a past date, run over the use that was recorded after it."""
