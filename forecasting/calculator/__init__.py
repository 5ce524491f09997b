"""The calculator. Pages, API routes and the `spares` command all go through its forms."""
