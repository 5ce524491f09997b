"""Each result in words and a table, for the pages and the command."""
