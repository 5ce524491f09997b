"""Reorder points and maxima of least cost, and the one price of shortage that meets a goal."""
