"""A Sphinx extension. The pages are plain Markdown, and this adds what is generated as each is read."""

import inspect
import pkgutil
import re
from pathlib import Path

import click

from loopbasis import cli
from loopbasis.cli.inputs import input_options

README = Path(__file__).parents[2] / "README.md"


def setup(app):
    app.connect("source-read", expand_page)
    app.connect("autodoc-process-docstring", tidy_docstring)
    app.connect("autodoc-process-signature", hide_constructor)
    app.connect("autodoc-skip-member", skip_member)
    return {"parallel_read_safe": True}


def expand_page(app, name, source):
    text = source[0]
    if name == "index":
        text = README.read_text(encoding="utf-8").replace("](docs/", "](") + navigation(text)
    elif name.startswith("reference/"):
        text = re.sub(r"(?m)^- `(loopbasis\.[\w.]+)`$", lambda line: docstring_of(line[1]), text)
        text = re.sub(r"<!-- commands:.*?-->", lambda _: commands_reference(), text)
    text = re.sub(r"\n\n```(?=\n\n|\n\Z)", "\n```", text)  # the empty line that ends a doctest
    source[0] = re.sub(r"\]\(((?:\.\./)*)\.\./README\.md", r"](\1index.md", text)


def navigation(contents):
    """The side bar: a part for each heading of index.md, with the pages that are listed under it."""
    trees = ""
    for part in contents.split("\n## ")[1:]:
        pages = "".join(
            f"{title} <{page}>\n" for title, page in re.findall(r"(?m)^- \[(.*?)\]\((.*?)\.md\)", part)
        )
        trees += f"\n```{{toctree}}\n:hidden:\n:caption: {part.splitlines()[0]}\n{pages}```\n"
    return trees


def docstring_of(path):
    module, _, name = path.rpartition(".")
    kind = "class" if inspect.isclass(pkgutil.resolve_name(f"{module}:{name}")) else "function"
    return f"```{{eval-rst}}\n.. currentmodule:: {module}\n\n.. auto{kind}:: {name}\n```\n"


def tidy_docstring(app, what, name, value, options, lines):
    if what == "property":  # Napoleon takes all before a colon for a type
        lines[:] = [*inspect.getdoc(value).splitlines(), ""]
    lines[:] = [re.sub(r"`docs/([\w/-]+)\.md`", r":doc:`/\1`", line) for line in lines]
    lines[:] = [line for line in lines if not line.startswith(":vartype ")]  # NumPy's are unreadable


def hide_constructor(app, what, name, value, options, signature, returned):
    """Users build only the classes whose docstrings have parameters. The others are results."""
    return ("", None) if signature and what == "class" and "Parameters" not in value.__doc__ else None


def skip_member(app, what, name, value, skip, options):
    """A named tuple's fields are explained by its docstring."""
    return True if (value.__doc__ or "").startswith("Alias for field") else None


def commands_reference():
    top = click.Context(cli.group, info_name="loopbasis", **cli.group.context_settings)
    reading = click.command()(input_options(lambda: None)).params
    names = {option.name for option in reading}
    summaries = [
        f"[`{name}`](#{name}) | {each.help.splitlines()[0]}" for name, each in cli.group.commands.items()
    ]
    parts = [
        "\n".join(["Command | Purpose", "---|---", *summaries]),
        options_table(cli.group.get_params(top), top),
    ]
    for name in cli.group.list_commands(top):
        command = cli.group.get_command(top, name)
        context = click.Context(command, parent=top, info_name=name)
        usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
        parts += [f"## {name}", f"```text\n{usage}\n```", re.sub(r"\n +", "\n", command.help)]
        shared = names if names <= {option.name for option in command.params} else set()
        parts.append(options_table([option for option in command.params if option.name not in shared], top))
        if shared:
            parts.append("It also takes the [options for reading](#options-for-reading).")
    parts += ["## Options for reading", "These say how to read an input.", options_table(reading, top)]
    return "\n\n".join(parts)


def options_table(parameters, context):
    rows = []
    for option in (parameter for parameter in parameters if isinstance(parameter, click.Option)):
        flags = option.get_help_record(context)[0]
        meaning = re.sub(r"(?<![\w-])--?[a-z][\w-]*", r"`\g<0>`", option.help or "")
        rows.append(" | ".join(cell.replace("|", r"\|") for cell in (f"`{flags}`", meaning)))
    return "\n".join(["Option | Meaning", "---|---", *rows]) if rows else ""
