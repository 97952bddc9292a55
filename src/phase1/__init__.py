"""Phase 1: who teaches what."""

from .balance import Loads, balanced_loads
from .cuts import Cut, Holding
from .formulation import staffing_model
from .held_level import Floor, floor_setting
from .leximin import raise_in_turn
from .staffing import Staffing
from .staying import lessons_moved

__all__ = [
    "Cut",
    "Floor",
    "Holding",
    "Loads",
    "Staffing",
    "balanced_loads",
    "floor_setting",
    "lessons_moved",
    "raise_in_turn",
    "staffing_model",
]
