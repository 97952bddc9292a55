"""Translation, and the wording of lists, days and numbers."""
