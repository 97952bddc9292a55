"""One request for a plan: what to start from, what to keep, and repair with the least change."""
