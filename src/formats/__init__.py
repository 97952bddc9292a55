"""Files in and out. Everything that people type is resolved here, once."""
