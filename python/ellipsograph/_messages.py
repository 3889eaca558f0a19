"""The package's warnings."""

import inspect
import warnings
from collections.abc import Iterable


class ReadWarning(UserWarning):
    """A table may mean something other than it was read as, or a part of it was left out."""


class DrawWarning(UserWarning):
    """Some ellipses do not show in the image, or a GPU failed and the CPU went on."""


def warn(messages: Iterable[str], category: type[Warning]) -> None:
    """Each points at the line that called the package."""
    for message in messages:
        level, frame = 1, inspect.currentframe()
        while frame and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(message, category, stacklevel=level)
