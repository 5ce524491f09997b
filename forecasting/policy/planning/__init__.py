"""Where to keep stock: which warehouses, a centre, a part's schemes; and plans by the API."""
