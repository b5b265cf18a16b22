"""The `verify` command."""

import json
from typing import Any

import click

from loopbasis.api.results import Verdict, verdict_on
from loopbasis.cli import options
from loopbasis.cli.inputs import input_options
from loopbasis.cli.question import Question
from loopbasis.cli.watch import watched
from loopbasis.model.claims import Claim
from loopbasis.model.cycles import plain
from loopbasis.progress import Report
from loopbasis.write.result_table import number, printable


@click.command()
@options.file_argument
@click.argument("result", type=options.PATH)
@click.option("--optimal", is_flag=True, help="Also prove that the basis is minimal.")
@options.problem_option
@options.fill_option
@options.limit_option
@options.json_option
@input_options
def verify(optimal: bool, as_json: bool, **asked: Any) -> int:
    """Check a result against its input. Exits with 1 if it is wrong.

    RESULT is a JSON result, whose options apply unless others are given here. Or it is bare loops: a JSON
    list of lists of vertices, or text with a loop on each line.
    """

    def job(report: Report) -> tuple[Claim, Verdict]:
        data, claim = Question(**asked).posed()
        return claim, verdict_on(data, claim, optimal, report)

    claim, verdict = watched(job)
    cycle = verdict.witness
    labels = [] if cycle is None else cycle.vertices.tolist()
    if as_json:
        witness = cycle and {
            "weight": cycle.weight,
            "vertices": plain(tuple(labels)),
            "edges": cycle.edges.tolist(),
        }
        minimal = True if verdict and optimal else None
        found = {"ok": bool(verdict), "minimal": minimal, "fault": verdict.fault, "witness": witness}
        click.echo(json.dumps(found))
    elif verdict:
        click.echo(f"ok: {_what_holds(claim, optimal)}")
    else:
        click.echo(printable(f"wrong: {verdict.fault}"))
        if cycle is not None:
            click.echo(printable(f"this cycle weighs {cycle.weight}: {' '.join(map(str, labels))}"))
    return 0 if verdict else 1


def _what_holds(claim: Claim, optimal: bool) -> str:
    count, limit = len(claim.vertices), claim.options.get("max_weight")
    checks = ["closed", "simple", "correctly weighed", "independent"]
    if not claim.options.get("lightest_only"):
        checks.append("complete" if limit is None else f"complete up to weight {number(limit)}")
    *first, last = checks + ["minimal"] * optimal
    cycles = "1 cycle is" if count == 1 else f"{count:,} cycles are"
    return f"{cycles} {', '.join(first)} and {last}" + "; --optimal proves minimality" * (not optimal)
