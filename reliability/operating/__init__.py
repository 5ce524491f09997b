"""The operating charts of the IMS procedure, their indicators, and warranty claims."""
