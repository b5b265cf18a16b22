"""The `cut` command."""

import json
from pathlib import Path

import click

from loopbasis.api.cut import Cut, cut_and_notes
from loopbasis.api.writing import written
from loopbasis.cli import options
from loopbasis.cli.inputs import input_options
from loopbasis.cli.mesh_output import check_mesh_output, loaded_for, mesh_output_options, say_if_unsaved
from loopbasis.cli.watch import watched
from loopbasis.errors import InputError, warn
from loopbasis.model.skeleton import arrays_of
from loopbasis.progress import Report
from loopbasis.read.options import Reading
from loopbasis.write.files import check_output, write_whole
from loopbasis.write.result_table import as_read, number, printable


@click.command()
@options.file_argument
@mesh_output_options("DISK.obj", "opened", stl=False)
@click.option(
    "--extremities",
    type=click.IntRange(min=0),
    default=0,
    metavar="K",
    help="Add seams to the K places that would be crushed most, such as legs and ears.",
)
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
    to: str | None,
    extremities: int,
    map_file: Path | None,
    threads: int | None,
    as_json: bool,
    reading: Reading,
) -> None:
    """Open each component of a surface into one disk, with short seams."""
    check_mesh_output(file, output, to)
    if map_file is not None:
        check_output(map_file, [file], [".txt", ".csv"])
        if output is not None and output.resolve() == map_file.resolve():
            raise InputError(f"the mesh and the map cannot both be written to {output}")

    def job(report: Report) -> tuple[Cut, list[str]]:
        return cut_and_notes(loaded_for(file, reading, output, to, "cut"), None, extremities, threads, report)

    opened, notes = watched(job)
    old, source = opened.vertex_map.tolist(), arrays_of(opened.source)
    notes += [] if output is None else written(output, arrays_of(opened.mesh), to)
    for note in notes:
        warn(note)
    if map_file is not None:
        write_whole(map_file, (f"{vertex}\n" for vertex in old), [file, *source.files])
    if as_json:
        seams = opened.source.edges[opened.seams].tolist()
        faces = [face.tolist() for face in opened.mesh.faces]
        result = {"length": opened.length, "seams": seams, "vertex_map": old, "faces": faces}
        asked = reading.recorded() | ({"extremities": extremities} if extremities else {})
        click.echo(
            json.dumps(
                {
                    "options": asked,
                    "reading": source.reading(),
                    **({"notes": notes} if notes else {}),
                    **result,
                }
            )
        )
    else:
        name, length, copies = printable(str(file)), number(opened.length), len(old) - len(set(old))
        click.echo(f"Cut {name} along {len(opened.seams)} edges of total weight {length}")
        click.echo(f"{len(opened.mesh.faces)} faces and {len(old)} vertices, of which {copies} are copies")
        click.echo(as_read(source))
        say_if_unsaved(output)
