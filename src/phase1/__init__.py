"""Phase 1: who teaches what."""

from .cuts import Cut, Holding
from .formulation import staffing_model

__all__ = ["Cut", "Holding", "staffing_model"]
