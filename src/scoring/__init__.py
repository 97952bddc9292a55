"""The one judge of any plan. It is plain Python and knows no solver."""

from .judge import RuleScore, Score, judge_lessons, score
from .violation import Violation

__all__ = ["RuleScore", "Score", "Violation", "judge_lessons", "score"]
