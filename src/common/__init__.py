"""What every layer needs and that knows nothing of timetables: errors, exact figures, grouping, tables."""
