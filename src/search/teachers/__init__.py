"""The search of phase 1: a construction, and annealing over transfers, swaps and ejection chains."""
