"""Lines of Markdown tables."""

from collections.abc import Iterator


def header(*columns: str, left: int = 1) -> Iterator[str]:
    yield row(*columns)
    yield "|" + "---|" * left + "--:|" * (len(columns) - left)


def row(*cells: object) -> str:
    return "| " + " | ".join(map(_cell, cells)) + " |"


def _cell(value: object) -> str:
    return (
        figure(value) if isinstance(value, float) else f"{value:,}" if isinstance(value, int) else str(value)
    )


def figure(value: float) -> str:
    """Two significant digits, or a whole number."""
    return f"{round(value):,}" if value >= 9.95 else f"{float(f'{value:.2g}'):f}".rstrip("0").rstrip(".")
