"""The three phases in turn, as a logic-based Benders decomposition.

Each phase is the master problem of the next. A subproblem without a solution hands back a no-good cut.
"""
