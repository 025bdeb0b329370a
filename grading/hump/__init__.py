"""The hump-yard lab."""
