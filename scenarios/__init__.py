"""YAML scenarios in; tables, figures and a report out."""

from typing import TYPE_CHECKING, Any

from .errors import ScenarioError

if TYPE_CHECKING:
    from .engine import run
    from .result import Result

__all__ = ["Result", "ScenarioError", "run"]


def __getattr__(name: str) -> Any:
    """Load the engine on first use, so that commands which compute nothing start at once."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import engine

    return getattr(engine, name)


def __dir__() -> list[str]:
    return list(__all__)
