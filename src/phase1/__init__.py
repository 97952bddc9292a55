"""Phase 1: who teaches what."""

from .balance import Loads, balanced_loads
from .cuts import Holding, NoGood
from .formulation import staffing_model
from .held_level import HeldLevel, lowest_load_setting
from .leximin import raise_in_turn
from .staffing import Staffing
from .staying import lessons_moved

__all__ = [
    "HeldLevel",
    "Holding",
    "Loads",
    "NoGood",
    "Staffing",
    "balanced_loads",
    "lessons_moved",
    "lowest_load_setting",
    "raise_in_turn",
    "staffing_model",
]
