"""Phase 2: when each lesson takes place."""

from .cohort_alone import cohort_alone
from .formulation import timetable_model
from .teacher_alone import TeacherAlone, bound_teacher_shares, sections_priced
from .timetable import Timetable

__all__ = [
    "TeacherAlone",
    "Timetable",
    "bound_teacher_shares",
    "cohort_alone",
    "sections_priced",
    "timetable_model",
]
