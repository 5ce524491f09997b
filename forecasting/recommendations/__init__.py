"""What a manager reads and acts on: min/max, orders, surplus stock and the daily email."""
