"""Phase 2: when each lesson takes place."""

from .alone import Solo, bound_teacher_shares
from .formulation import timetable_model
from .timetable import Timetable

__all__ = ["Solo", "Timetable", "bound_teacher_shares", "timetable_model"]
