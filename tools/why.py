"""Finds a minimal unsatisfiable set of constraints, by deletion with the solver's cores."""

from dataclasses import replace

from pysat.solvers import Minisat22

from cofactor.common.constraints import encode
from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError, NotForcedError
from cofactor.formats.input.labels import labels_of
from cofactor.formats.input.models import where
from cofactor.formats.input.models.encoder import formula_of
from cofactor.formats.input.origins import Origins, Reason
from cofactor.formats.output.formats import dimacs_line

from .verify.oracle import is_satisfiable


def reasons_for(origins: Origins, claim: object, deadline: Deadline) -> list[Reason]:
    """With no `claim`, the reasons why there is no solution. It uses the model up."""
    check = deadline.checker("a reason was sought")
    model, formula = origins.model, origins.formula
    if claim is not None:
        if not isinstance(claim, str):
            raise InputError(f"a claim is an expression as text, such as '!Grill', not {claim!r}")
        where.add_to(model, formula, claim, deadline, option="the claim")
        denial = -model.any(model.constraints.pop().clause)
        model.require((denial,), "", 0, "")
    first = model.variables + 1
    switches = [model.variable(None) for _ in origins.groups]
    for switch, clauses in zip(switches, origins.groups, strict=True):
        for clause in clauses:
            model.require((-switch, *clause), "", 0, "")
    plain = encode(replace(formula_of(model, deadline), projection=None), check=check)

    with Minisat22(bootstrap_with=plain.clauses()) as solver:
        if is_satisfiable(solver, switches, check):
            true = set(solver.get_model())
            solution = [v if v in true else -v for v in formula.shown]
            raise NotForcedError(solution, dimacs_line(solution, labels_of(formula)))
        needed, unsure = list[int](), sorted(solver.get_core() or ())
        for switch in set(switches).difference(unsure):
            solver.add_clause([-switch])
        while unsure:
            switch = unsure.pop()
            if is_satisfiable(solver, [-switch, *unsure], check):
                needed.append(switch)
                solver.add_clause([switch])
            else:
                core = set(solver.get_core() or ())
                for other in {switch, *unsure} - core:
                    solver.add_clause([-other])
                unsure = [other for other in unsure if other in core]
    return origins.reasons([switch - first for switch in needed])
