"""Why there is no plan: counts that fail, an irreducible contradiction, remedies, and a partial plan."""
