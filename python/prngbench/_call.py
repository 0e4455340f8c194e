"""From Python's arguments to a command's. The command alone says which options there are."""

import difflib
import operator
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._report import Report
from ._spelling import KEYS, as_keywords

Function: TypeAlias = Callable[[bytes], SupportsIndex]
Hash: TypeAlias = str | Function
Keys: TypeAlias = str | Iterable[str | bytes | bytearray | SupportsIndex]

# -P keeps a folder called prngbench in the working directory from standing in for this package.
PROGRAM = [sys.executable, "-P", "-m", "prngbench"]


class Call:
    """One command, with what is given to it in memory."""

    def __init__(
        self,
        command: str,
        generators: Sequence[Hash],
        keys: Keys | None,
        options: Mapping[str, object],
    ) -> None:
        self.command = command
        self.options = {name: value for name, value in options.items() if value is not None}
        self.positionals: list[str] = []
        self.functions: list[tuple[str, int, Function]] = []
        self.keys: Iterable[object] | None = None
        self.key_weights: list[float] | None = None
        self.bits: bytes | None = None
        self._takes_value = {
            flag.replace("-", "_"): takes_value for flag, takes_value in _native.options(command)
        }
        self._add_generators(generators)
        self._add_keys(keys)
        if "no_report" in self._takes_value and "out" not in self.options:
            self.options.setdefault("no_report", True)

    def run(self) -> Report:
        arguments = [self.command]
        for name, value in self.options.items():
            arguments += self._words(name, value)
        arguments += ["--", *self.positionals] if self.positionals else []
        try:
            output = _native.call(
                PROGRAM, arguments, self.functions, self.keys, self.key_weights, self.bits
            )
        except _native.Refusal as refusal:
            raise ValueError(as_keywords(str(refusal), self._takes_value)) from None
        for remark in output.remarks:
            warnings.warn(remark, stacklevel=3)
        return Report(output, self.command, [name for name, _, _ in self.functions])

    def _add_generators(self, generators: Sequence[Hash]) -> None:
        has_function = any(map(callable, generators))
        bits = _width(self.options.pop("bits", 64)) if has_function else 64
        for generator in generators:
            if isinstance(generator, str):
                self.positionals.append(generator)
            elif callable(generator):
                _warn_of_salt(generator)
                self.functions.append((self._name_of(generator), bits, generator))
            else:
                raise TypeError(
                    f"a generator is a name or a function of bytes, not {type(generator).__name__}"
                )
        if "bits" in self.options and "exec" not in self.options:
            raise ValueError("bits is the width of your own function's answers; leave it out")

    def _name_of(self, function: Function) -> str:
        """The function's name, made distinct from the other generators'."""
        name = str(getattr(function, "__name__", ""))
        name = name if name.isidentifier() else "function"
        taken = {*self.positionals, *(earlier for earlier, _, _ in self.functions)}
        numbered = (f"{name}_{number}" for number in range(2, len(taken) + 3))
        return next(free for free in (name, *numbered) if free not in taken)

    def _add_keys(self, keys: Keys | None) -> None:
        if keys is None or isinstance(keys, str):
            self.options |= {} if keys is None else {"keys": keys}
            return
        if isinstance(keys, bytes | bytearray) or not isinstance(keys, Iterable):
            raise TypeError(
                f"keys is an iterable of str, bytes or int, not {type(keys).__name__}; "
                "a file goes in keys_file"
            )
        for name in ("keys_file", "key_type", "column", "skip_lines"):
            if name in self.options:
                raise ValueError(f"{name} is for reading a file of keys; leave out it or keys")
        self.keys = _column("keys", keys)
        self.options["keys_file"] = KEYS
        weights = self.options.get("weight_column")
        if weights is not None:
            if isinstance(weights, str) or not isinstance(weights, Iterable):
                raise TypeError("beside keys, weight_column is an iterable of one number a key")
            self.key_weights = [float(weight) for weight in _column("weight_column", weights)]
            self.options["weight_column"] = "WEIGHTS"

    def _words(self, name: str, value: object) -> list[str]:
        if name not in self._takes_value:
            near = difflib.get_close_matches(name, self._takes_value, n=1)
            hint = f"did you mean {near[0]!r}?" if near else f"see prngbench {self.command} --help"
            raise TypeError(f"{self.command}() has no keyword {name!r}; {hint}")
        flag = "--" + name.replace("_", "-")
        if self._takes_value[name]:
            return [f"{flag}={_text(name, value)}"]
        if not isinstance(value, bool):
            raise TypeError(f"{name} is True or False, not {type(value).__name__}")
        return [flag] if value else []


def _text(name: str, value: object, within_list: bool = False) -> str:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Number) and not isinstance(value, bool):
        return re.sub(r"\.0$", "", str(value))
    if isinstance(value, Iterable) and not (within_list or isinstance(value, bytes | Mapping)):
        return ",".join(_text(name, item, within_list=True) for item in value)
    raise TypeError(f"{name} takes text, a number or a list of them, not {type(value).__name__}")


def _width(bits: Any) -> int:
    if isinstance(bits, bool) or not isinstance(bits, SupportsIndex):
        raise TypeError(f"bits is an int, not {type(bits).__name__}")
    if not 1 <= operator.index(bits) <= 64:
        raise ValueError(f"a hash cannot be {bits} bits wide; give bits from 1 to 64")
    return operator.index(bits)


def _column(name: str, values: Iterable[Any]) -> Iterable[Any]:
    # Iterating over a whole DataFrame would give its headings.
    if getattr(values, "ndim", 1) != 1:
        raise TypeError(f"{name} is a table; give one column of it")
    return values.tolist() if hasattr(values, "tolist") else values


def _warn_of_salt(function: Function) -> None:
    """A function runs in this process alone, so a seed that differs between processes is unseen."""
    names = getattr(getattr(function, "__code__", None), "co_names", ())
    is_builtin = getattr(function, "__globals__", {}).get("hash", hash) is hash
    is_salted = os.environ.get("PYTHONHASHSEED", "random") in ("", "random")
    if is_salted and (function is hash or ("hash" in names and is_builtin)):
        warnings.warn(
            "Python's hash() of str and bytes differs from one process to the next, so they would "
            "send a key to different devices; the report holds for this process alone",
            stacklevel=5,
        )
