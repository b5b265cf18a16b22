"""EPANET's input files. WNTR parses them."""

import re
import warnings
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.objects.wntr import convert
from loopbasis.read.options import DEFAULTS

_SWMM = re.compile(rb"^\s*\[(CONDUITS|OUTFALLS|SUBCATCHMENTS)\]", re.IGNORECASE | re.MULTILINE)
# EPANET 2.3 writes these into every file. WNTR refuses them, and they bear on no loop.
_NEWER = re.compile(rb"^[ \t]*(\[LEAKAGE\](.*\n(?![ \t]*\[))*.*|BACKFLOW[ \t]+ALLOWED.*)", re.I | re.M)


def network_in(text: bytes) -> EdgeTable:
    if _SWMM.search(text):
        raise InputError(
            "this is a SWMM network, and neither EPANET's nor an Abaqus mesh; save its conduits as a table"
        )
    reader = require("wntr", "water", "reading an EPANET network").epanet.InpFile()
    with TemporaryDirectory(prefix="loopbasis-") as folder:
        (defaults := Path(folder, "defaults.inp")).write_bytes(b"[OPTIONS]\nUnits GPM\n")  # EPANET's own
        path = Path(folder, "network.inp")
        path.write_bytes(_NEWER.sub(lambda match: b"\n" * match[0].count(b"\n"), text))
        with refusing("EPANET"), warnings.catch_warnings(action="ignore"):
            network = reader.read([str(defaults), str(path)])
    lines = (line for kind in ("PIPES", "PUMPS", "VALVES") for _, line in reader.sections[f"[{kind}]"])
    names = Counter(name for line in lines for name in line.partition(";")[0].split()[:1])
    if repeated := [name for name, count in names.items() if count > 1]:  # WNTR would keep only the last
        raise InputError(f"several links are named {shown(repeated[0])}")
    return convert(network, DEFAULTS)
