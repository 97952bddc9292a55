"""What a run needs from the machine: time limits, progress, processes and atomic writes."""
