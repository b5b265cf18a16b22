"""The commands that put loops to use: verify, express and cut."""

import json
from pathlib import Path
from typing import Any

import click

from loopbasis.cli import options
from loopbasis.cli.inputs import input_options, load, print_notes
from loopbasis.cli.solving import Question
from loopbasis.cli.watch import announce_compiling, watched
from loopbasis.io.claim import Claim, read_claim
from loopbasis.io.mesh_text import WRITERS
from loopbasis.io.options import Reading
from loopbasis.io.output import check_output, write_whole
from loopbasis.io.result import plain
from loopbasis.model import Basis, InputError
from loopbasis.progress import Report
from loopbasis.tools import cutting
from loopbasis.tools.results import Verdict, verdict_on
from loopbasis.tools.table import number, printable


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
        with announce_compiling():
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
        click.echo(
            json.dumps({"ok": bool(verdict), "minimal": minimal, "fault": verdict.fault, "witness": witness})
        )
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


@click.command()
@options.file_argument
@click.argument("walks", type=options.PATH)
@options.result_option
@options.problem_option
@options.fill_option
@options.method_options
@options.json_option
@input_options
def express(walks: Path, as_json: bool, **asked: Any) -> None:
    """Write closed walks as sums of the basis's cycles. Homologous walks get the same sum.

    WALKS is a JSON list of lists of vertices, or text with a walk on each line.
    """
    claim = read_claim(walks)

    def terms(basis: Basis, index: int) -> list[int]:
        try:
            return (
                basis.express(edges=claim.edges[index])
                if claim.edges
                else basis.express(claim.vertices[index])
            )
        except InputError as error:
            raise InputError(f"{walks}: walk {index}: {error}") from None

    def job(report: Report) -> list[list[int]]:
        basis = Question(**asked).answered(report)
        return [terms(basis, index) for index in range(len(claim.vertices))]

    sums = watched(job)
    if as_json:
        click.echo(json.dumps(sums))
        return
    for index, cycles in enumerate(sums):
        click.echo(f"walk {index} = {' + '.join(f'cycle {i}' for i in cycles) or 'nothing: it bounds'}")


@click.command()
@options.file_argument
@options.output_option("DISK.obj", "Write the opened mesh, as .obj, .off or .ply.")
@click.option(
    "--map",
    "map_file",
    type=options.PATH,
    metavar="MAP.txt",
    help="Write each new vertex's old number, a line each.",
)
@options.threads_option
@options.json_option
@input_options
def cut(
    file: Path,
    output: Path | None,
    map_file: Path | None,
    threads: int | None,
    as_json: bool,
    reading: Reading,
) -> None:
    """Open each component of a surface into one disk, with short seams."""
    if output is not None:
        check_output(output, [file], list(WRITERS))
    if map_file is not None:
        check_output(map_file, [file], [".txt", ".csv"])

    def job(report: Report) -> cutting.Cut:
        data = load(file, reading)
        with announce_compiling():
            return cutting.cut(data, threads=threads, progress=report)

    opened = watched(job)
    old = opened.vertex_map.tolist()
    if output is not None:
        write_whole(output, WRITERS[output.suffix.lower()](opened.mesh))
    if map_file is not None:
        write_whole(map_file, (f"{vertex}\n" for vertex in old))
    print_notes(opened.source, reading)
    if as_json:
        seams, faces = (
            opened.source.edges[opened.seams].tolist(),
            [face.tolist() for face in opened.mesh.faces],
        )
        result = {"length": opened.length, "seams": seams, "vertex_map": old, "faces": faces}
        click.echo(json.dumps({"options": reading.recorded(), **result}))
    else:
        name, length, copies = printable(str(file)), number(opened.length), len(old) - len(set(old))
        click.echo(f"Cut {name} along {len(opened.seams)} edges of total weight {length}")
        click.echo(f"{len(opened.mesh.faces)} faces and {len(old)} vertices, of which {copies} are copies")
