"""The command's words as Python spells them."""

import re
import shlex
from collections.abc import Collection

from . import _native

# Stands for the file of keys that were given in memory.
KEYS = "KEYS"

_FLAG = re.compile(r"(?<![\w\"-])--([a-z][a-z-]*[a-z])(?: <[^>]*>)?")
_COMMAND = re.compile(r"^( *)\$ (prngbench (?:place|check) .*)$", re.MULTILINE)


def as_keywords(message: str, keywords: Collection[str]) -> str:
    """`message` with each `--some-option` as `some_option=`."""

    def keyword(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"{name}=" if name in keywords else flag[0]

    return _FLAG.sub(keyword, message)


def with_calls(screen: str, functions: Collection[str]) -> str:
    """`screen` with a call in place of each command that needs what only Python has."""

    def call(line: re.Match[str]) -> str:
        _, command, *words = shlex.split(line[2])
        takes_value = dict(_native.options(command))
        generators, keywords, in_memory = [], [], False
        while words:
            word = words.pop(0)
            if not word.startswith("--"):
                generators.append(repr(word))
                continue
            name = word[2:].replace("-", "_")
            value = words.pop(0) if words and takes_value.get(word[2:]) else None
            if name == "exec" and value in functions:
                generators.append(str(value))
                in_memory = True
            elif (name, value) == ("keys_file", KEYS):
                keywords.append("keys=keys")
                in_memory = True
            elif (name, value) == ("weight_column", "WEIGHTS"):
                keywords.append("weight_column=weights")
            elif name != "no_report":
                keywords.append(f"{name}={_literal(value)}")
        arguments = ", ".join(generators + keywords)
        return f"{line[1]}>>> prngbench.{command}({arguments})" if in_memory else line[0]

    return _COMMAND.sub(call, screen)


def _literal(value: str | None) -> str:
    if value is None:
        return "True"
    return value if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]*[1-9])?", value) else repr(value)
