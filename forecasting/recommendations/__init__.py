"""Acting on recommendations: orders, surplus stock and the daily email."""
