"""The example problems. Their data is invented."""
