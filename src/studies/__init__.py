"""Questions about a plan: what if, why not, the trade-off on load, and a lesson's other places."""
