"""The shipped presets: each is a calendar and a choice of rules with weights."""
