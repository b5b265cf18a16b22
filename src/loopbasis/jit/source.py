"""A function that kernels may call, and its form as plain Python."""

from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any, cast


class Source:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = cast(FunctionType, function)
        self.twin: Callable[..., Any] | None = None  # what `plain` gives
        self.spent = 0.0  # seconds in plain Python

    def __call__(self, *arguments: Any) -> Any:
        return self.function(*arguments)

    def plain(self) -> Callable[..., Any]:
        """The same code, calling its helpers directly."""
        if self.twin is None:
            source = self.function
            scope = dict(source.__globals__)
            twin = FunctionType(source.__code__, scope, None, source.__defaults__, source.__closure__)
            self.twin = twin  # by now, in case it calls itself
            scope.update({name: callee.plain() for name, callee in self.callees().items()})
        return self.twin

    def codes(self) -> set[CodeType]:
        """Its code, and that of all that it calls."""
        reached, pending = {self}, [self]
        while pending:
            fresh = set(pending.pop().callees().values()) - reached
            reached |= fresh
            pending += fresh
        return {each.function.__code__ for each in reached}

    def callees(self) -> dict[str, "Source"]:
        named = {name: self.function.__globals__.get(name) for name in self.function.__code__.co_names}
        return {name: value for name, value in named.items() if isinstance(value, Source)}
