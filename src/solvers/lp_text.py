"""A model in the LP file format, which most solvers read."""

import math
import re
import unicodedata

from ortools.linear_solver.python import model_builder_helper

from .model import Model, Tag


def lp_text(model: Model) -> str:
    """Each variable and row is named after its rule and entities, and numbered to keep the names apart."""
    native = model_builder_helper.ModelBuilderHelper()
    native.set_name(model.name)
    # The format cannot state a row without variables, so those get one that is always zero.
    nothing = len(model.lows)
    tags = [*model.variable_tags, Tag("nothing")]
    for number, (low, high) in enumerate(zip([*model.lows, 0], [*model.highs, 0], strict=True)):
        native.add_var()
        native.set_var_lower_bound(number, low)
        native.set_var_upper_bound(number, high)
        native.set_var_integrality(number, True)
        native.set_var_name(number, _name(tags[number], f"v{number}"))
    for number, row in enumerate(model.rows):
        native.add_linear_constraint()
        native.set_constraint_lower_bound(number, row.limit if row.is_equation else -math.inf)
        native.set_constraint_upper_bound(number, row.limit)
        native.set_constraint_name(number, _name(row.tag, f"r{number}"))
        for variable, factor in (row.terms or {nothing: 1}).items():
            native.add_term_to_constraint(number, variable, factor)
    objective = model.objective
    for variable, price in objective.terms.items():
        native.set_var_objective_coefficient(variable, price)
    native.set_objective_offset(objective.constant)
    return str(native.export_to_lp_string())


def _name(tag: Tag, number: str) -> str:
    words = "_".join([tag.rule, *(ref.id for ref in tag.who)])
    plain = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode()
    return f"{re.sub(r'[^A-Za-z0-9]+', '_', plain)[:200]}_{number}"
