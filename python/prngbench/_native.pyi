from collections.abc import Callable, Iterable, Sequence
from typing import SupportsIndex, final

__all__ = ["VERSION", "Output", "Refusal", "call", "main", "options"]

VERSION: str

class Refusal(ValueError): ...

@final
class Output:
    @property
    def screen(self) -> str: ...
    @property
    def remarks(self) -> list[str]: ...
    @property
    def success(self) -> bool: ...
    @property
    def json(self) -> str | None: ...
    @property
    def charts(self) -> list[str]: ...

def main(program: Sequence[str], arguments: Sequence[str]) -> int: ...
def options(command: str) -> list[tuple[str, bool]]: ...
def call(
    program: Sequence[str],
    arguments: Sequence[str],
    functions: Sequence[tuple[str, int, Callable[[bytes], SupportsIndex]]],
    keys: Iterable[object] | None,
    key_weights: Sequence[float] | None,
    bits: bytes | None,
) -> Output: ...
