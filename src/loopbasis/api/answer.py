"""What a basis and ring families have in common: an input, unless they were loaded without it."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from loopbasis.api.saving import EXTENSIONS
from loopbasis.errors import needs_input
from loopbasis.model.skeleton import arrays_of
from loopbasis.surface.surface import Data
from loopbasis.write.files import check_output, write_whole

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

    def _save(
        self,
        path: str | os.PathLike[str],
        pieces: Callable[[Path], Iterable[str | bytes]],
        extensions: Sequence[str] = EXTENSIONS,
    ) -> None:
        target, inputs = Path(path), () if self._source is None else arrays_of(self._source).files
        check_output(target, inputs, extensions)
        if target.suffix.lower() not in (".json", ""):
            self._input_for(f"writing {target.suffix}")
        write_whole(target, pieces(target), inputs)
