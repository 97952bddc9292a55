"""The part of the search that Numba compiles. Every function takes `k`, the root of one search's memory."""
