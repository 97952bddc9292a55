"""Local search over times and rooms: one compiled kernel, and the methods that drive it."""
