"""What a basis and ring families have in common: an input, unless they were loaded without it."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from loopbasis.api.saving import EXTENSIONS
from loopbasis.errors import needs_input
from loopbasis.model.skeleton import arrays_of
from loopbasis.surface.surface import Data
from loopbasis.write.files import check_output

if TYPE_CHECKING:
    import typing_extensions

    Input = typing_extensions.TypeVar("Input", bound=Data, default=Any)
else:
    Input = TypeVar("Input")


class Answer(Generic[Input]):
    _source: Input | None

    @property
    def source(self) -> Input:
        """The input. Its `weights` are the ones that were used. A result that was loaded alone has none."""
        return self._input_for("source")

    def _input_for(self, what: str) -> Input:
        if self._source is None:
            raise needs_input(what)
        return self._source

    def _target(self, path: str | os.PathLike[str]) -> Path:
        """Where it may be saved."""
        target = Path(path)
        check_output(target, [] if self._source is None else [arrays_of(self._source).path], EXTENSIONS)
        if target.suffix.lower() not in (".json", ""):
            self._input_for(f"writing {target.suffix}")
        return target
