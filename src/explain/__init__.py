"""Why there is no plan: counts that fail, a minimal conflict, remedies, and a partial plan."""
