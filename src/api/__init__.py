"""The public functions: arguments in, typed results out."""
