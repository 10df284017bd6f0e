"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """Something could not be done. It prints as the command's own message.

    Attributes:
        cause: What is wrong. The words may change between releases.
        remedy: What to do about it, or an empty text.
    """

    def __init__(self, cause: str, remedy: str = "", message: str = "") -> None:
        super().__init__(cause, remedy, message)
        self.cause = cause
        self.remedy = remedy
        self._message = message or "; ".join(filter(None, [cause, remedy]))

    def __str__(self) -> str:
        return self._message


class InputError(Error, ValueError):
    """Something that you gave is wrong: an argument, the job, or a file that it names."""


class IsoseisWarning(UserWarning):
    """Something may make a result wrong, such as a model that is used outside its range."""


def warn(texts: Iterable[str]) -> None:
    """For a public function to call, so that each warning points at the user's own line."""
    for text in texts:
        warnings.warn(text, IsoseisWarning, stacklevel=3)
