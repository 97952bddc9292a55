"""Phase 1: who teaches what."""

from .balance import Loads, balanced_loads
from .cuts import Holding, NoGood, breaks
from .formulation import staffing_model
from .held_level import HeldLevel, lowest_load_setting
from .leximin import raise_in_turn
from .outlook import Outlook, has_outlook
from .pooling import Pooling
from .set_partitioning import CourseSet, SetPartitioning
from .staffing import Staffing
from .staying import lessons_moved

__all__ = [
    "CourseSet",
    "HeldLevel",
    "Holding",
    "Loads",
    "NoGood",
    "Outlook",
    "Pooling",
    "SetPartitioning",
    "Staffing",
    "balanced_loads",
    "breaks",
    "has_outlook",
    "lessons_moved",
    "lowest_load_setting",
    "raise_in_turn",
    "staffing_model",
]
