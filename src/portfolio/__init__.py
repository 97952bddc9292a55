"""One phase's solve: how the exact model and the search share the time, and the incumbent they improve."""
