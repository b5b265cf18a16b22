"""Running one of RDKit's parsers on a record.

Molecules are not sanitised, and keep their hydrogens. Sanitising would refuse unusual valences and turn some
bonds to metals into dative ones, and removing hydrogens would renumber the atoms.
"""

import re
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from loopbasis.errors import InputError
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.objects.rdkit import convert
from loopbasis.read.options import Reading
from loopbasis.read.text.records import Record

# Its lines count from the record's start, and so are left out.
_AROUND_CAUSE = re.compile(
    r"^\[[\d:]+\]\s+(SMILES Parse Error: |ERROR: |\*+\n(.*Violation\n)?)?"
    r"|:? (for input|while parsing|(on|at) line).*"
)


def molecule_table(record: Record, what: str, parser: Callable[[Any], Any], reading: Reading) -> EdgeTable:
    """`parser` takes the module `rdkit.Chem`, and `what` is the record in a message."""
    chem = require("rdkit.Chem", "chem", "reading molecules")
    base = chem.rdBase
    try:
        with refusing("molecule"), base.BlockLogs(), getattr(base, "CaptureErrorLog", nullcontext)() as log:
            if (molecule := parser(chem)) is not None:
                return convert(molecule, reading)
    except InputError as error:
        raise record.fault(str(error)) from None
    raise record.fault(f"{what} is not valid{_cause(log)}")


def _cause(log: Any) -> str:
    """Only newer versions of RDKit hand over their log."""
    try:
        cause = _AROUND_CAUSE.sub("", log.messages).partition("\n")[0].strip()
    except (AttributeError, UnicodeError):
        return ""
    cause = "a bond or a property names an atom that is not there" if cause == "Range Error" else cause
    return f" ({cause[:100]})" if cause and cause.isprintable() else ""
