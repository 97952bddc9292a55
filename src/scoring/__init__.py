"""The one judge of any plan. It is plain Python and knows no solver."""

from .given import given_violations, with_given_accepted
from .judge import RuleScore, Score, judge_lessons, score
from .violation import Violation

__all__ = [
    "RuleScore",
    "Score",
    "Violation",
    "given_violations",
    "judge_lessons",
    "score",
    "with_given_accepted",
]
