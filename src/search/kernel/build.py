"""Which of the two kernels is being compiled. Numba drops the other one's branches."""

HAS_ROSTERS = False
