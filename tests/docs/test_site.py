"""The manual builds as a site that lacks nothing public and needs no network."""

import inspect
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import lxml.html
import pytest
from processes import python

from loopbasis import cli, shapes

ROOT = Path(__file__).parents[2]
PAGES = {"": "api", ".paper": "paper", ".paper.cycles": "paper", ".shapes": "shapes"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    python("-m", "sphinx", "--fail-on-warning", "--quiet", ROOT / "docs", folder)
    return folder


def public_names(module):
    if module is shapes:
        functions = inspect.getmembers(shapes, inspect.isfunction)
        return [name for name, value in functions if value.__module__ == shapes.__name__ and name[0] != "_"]
    return module.__all__


def own_members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("loopbasis")]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    return {name for name in names if name[0] != "_"}


@pytest.mark.parametrize("package", PAGES)
def test_the_reference_explains_every_public_name_member_and_parameter(site, package):
    module = import_module(f"loopbasis{package}")
    page = lxml.html.parse(site / "reference" / f"{PAGES[package]}.html").getroot()
    missing = []
    types = page.xpath("//section[@id='types']//td[1]//span/text()")
    for name in set(public_names(module)).difference(types):
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        entry = page.get_element_by_id(path).getparent()
        assert inspect.getdoc(value).split()[0].strip("`") in entry.text_content()
        members = entry.xpath("dd//dt[@id][following-sibling::dd[1][normalize-space()]]/@id")
        explained = {member.rpartition(".")[2] for member in members}
        explained |= {word.lstrip("*") for word in entry.xpath("dd/dl/dd//strong/text()")}
        wanted = own_members(value) if inspect.isclass(value) else inspect.signature(value).parameters
        missing += [f"{path}: {word}" for word in wanted if word not in explained and module is not shapes]
    assert not missing


def test_the_reference_explains_every_command_and_option(site):
    page = lxml.html.parse(site / "reference" / "commands.html").getroot()

    def options_under(heading):
        rows = page.xpath(f"//section[@id='{heading}']//tr[td[2][normalize-space()]]/td[1]")
        return set(re.findall(r"-[\w-]+", " ".join(row.text_content() for row in rows)))

    for name, command in cli.group.commands.items():
        page.get_element_by_id(name)
        flags = {flag for option in command.params for flag in option.opts + option.secondary_opts}
        listed = options_under(name) | options_under("options-for-reading")
        assert {flag for flag in flags if flag[0] == "-"} <= listed, name


def test_no_page_loads_anything_from_elsewhere(site):
    for path in site.rglob("*.html"):
        for address in lxml.html.parse(path).xpath("//@src | //link/@href"):
            assert (path.parent / re.sub("[?#].*", "", address)).exists(), (path, address)


def test_a_broken_link_anchor_or_picture_fails_the_build(tmp_path):
    """The real settings, on a manual of two pages."""
    docs = tmp_path / "docs"
    shutil.copytree(ROOT / "docs", docs, ignore=shutil.ignore_patterns("*.md", "figures", "samples"))
    (docs / "index.md").write_text("# Contents\n## Part\n- [Page](page.md)")
    (docs / "page.md").write_text("# Title\n[a](../README.md) [b](#absent)")
    links = "[c](docs/page.md#title) [d](docs/absent.md) [e](docs/page.md#lost) [f](docs/absent.ply)"
    (tmp_path / "README.md").write_text(f"# Front\n{links} ![g](docs/absent.svg)")
    command = [sys.executable, "-m", "sphinx", "--fail-on-warning", "--quiet", docs, tmp_path / "site"]
    done = subprocess.run(command, capture_output=True, text=True)
    faults = [re.search(r"absent[.\w]*|lost|$", line)[0] for line in done.stderr.splitlines()]
    assert (done.returncode, sorted(faults)) == (
        1,
        ["absent", "absent.md", "absent.ply", "absent.svg", "lost"],
    )
