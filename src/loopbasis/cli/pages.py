"""The page that `--view` asks for, and the rest of what a command gives out."""

import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import click

from loopbasis.errors import InputError
from loopbasis.write.files import check_output
from loopbasis.write.result_table import printable

PAGE_MARK = b'<meta name="generator" content="loopbasis">'


def page_for(view: str | None, inputs: list[Path | None], output: Path | None, of: str) -> Path | None:
    """`view` is the page's name, or empty if the page is wanted and has none. The first input names it."""
    if view is None:
        return None
    check_output(page := Path(view) if view else _default_page(inputs[0], output, of), inputs, [".html"])
    return page


def print_result(as_json: bool, pieces: Iterable[str], table: Callable[[], str]) -> None:
    if as_json:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    else:
        click.echo(table())


def _default_page(file: Path | None, output: Path | None, of: str) -> Path:
    if output is not None and output.suffix.lower() == ".html":
        return output
    page = Path(f"{of}.html" if file is None or str(file) == "-" else f"{file.stem}-{of}.html")
    if os.path.isfile(page) and os.access(page, os.R_OK):
        with page.open("rb") as old:
            if PAGE_MARK not in old.read(1000):
                raise InputError(f"{page} exists, and is not a page of loopbasis; give the page a name")
    return page


def show(page: Path | None, view: str | None) -> None:
    """Open a page that was given no name."""
    if page is None or view:
        return
    print(f"loopbasis: wrote {printable(str(page))}", file=sys.stderr)
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if has_screen and sys.stdout.isatty():
        import webbrowser

        webbrowser.open(page.resolve().as_uri())
