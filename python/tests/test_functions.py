"""A Python function as the hash."""

import hashlib
import os
import signal
import subprocess
import sys
import threading
import zlib
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import cast

import pytest

import prngbench

EXAMPLES = Path(__file__).parents[2] / "examples"
IDS = [f"order/{number}" for number in range(3000)]


def sha256(key: bytes) -> int:
    return int.from_bytes(hashlib.sha256(key).digest()[:8], "little")


def djb2(key: bytes) -> int:
    state = 5381
    for byte in key:
        state = (state * 33 + byte) % 2**32
    return state


def fnv1a(key: bytes) -> int:
    state = 0x811C9DC5
    for byte in key:
        state = (state ^ byte) * 0x01000193 % 2**32
    return state


def splitmix_of_fnv1a(key: bytes) -> int:
    """The function of examples/hash.c."""
    state = 0xCBF29CE484222325
    for byte in key:
        state = (state ^ byte) * 0x100000001B3 % 2**64
    state = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    state = (state ^ state >> 27) * 0x94D049BB133111EB % 2**64
    return state ^ state >> 31


def test_the_default_check_fails_crc32() -> None:
    report = prngbench.check(zlib.crc32, bits=32)
    assert (report.verdict, report.ok) == ("fail", False)


@pytest.mark.parametrize("function", [djb2, fnv1a])
def test_weak_string_hashes_fail(function: Callable[[bytes], int]) -> None:
    assert prngbench.check(function, bits=32, preset="quick", strategy="modulo").verdict == "fail"


def test_a_sound_hash_passes_and_is_asked_about_each_input_once() -> None:
    asked: Counter[bytes] = Counter()

    def counted(key: bytes) -> int:
        asked[key] += 1
        return sha256(key)

    report = prngbench.check(counted, keys=IDS, devices=[3, 12], preset="quick")
    assert report.verdict == "pass", str(report)
    assert all(asked[key.encode()] == 1 for key in IDS)
    # Only the test of repeatability asks again: 8,192 keys, each alone and with an index.
    assert sum(count > 1 for count in asked.values()) <= 2 * 8192 < len(asked) / 4


def test_a_callable_a_filter_and_a_library_give_the_same_loads(tmp_path: Path) -> None:
    library = tmp_path / "hash.so"
    subprocess.run(["cc", "-shared", "-fPIC", EXAMPLES / "hash.c", "-o", library], check=True)
    script = "import sys, test_functions as t\nfor line in sys.stdin:"
    script += " print(t.splitmix_of_fnv1a(bytes.fromhex(line)))"
    command = f"cd '{Path(__file__).parent}' && '{sys.executable}' -c '{script}'"

    def loads(function: prngbench.Hash | None = None, **how: object) -> list[list[int]]:
        strategies = ["modulo", "ring", "rendezvous", "asura"]
        report = prngbench.place(function, keys=IDS, devices=7, strategy=strategies, **how)
        return [each["loads"] for each in report.to_dict()["results"]]

    expected = loads(splitmix_of_fnv1a)
    assert expected == loads(exec=command) == loads(lib=library, symbol="hash")
    counts = Counter(splitmix_of_fnv1a(key.encode()) % 7 for key in IDS)
    assert expected[0] == [counts[device] for device in range(7)]


def test_a_signed_answer_is_its_twos_complement() -> None:
    def loads(generator: prngbench.Hash, **bits: object) -> object:
        report = prngbench.place(generator, keys=IDS, devices=7, strategy="modulo", **bits)
        return report.to_dict()["loads"]

    assert loads(lambda key: (zlib.crc32(key) ^ 2**31) - 2**31, bits=32) == loads("crc32")


def test_the_function_runs_on_the_callers_thread() -> None:
    threads = set()

    def watched(key: bytes) -> int:
        threads.add(threading.get_ident())
        return zlib.crc32(key)

    prngbench.place(watched, bits=32, keys=IDS, devices=3, strategy="modulo", threads=3)
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("error", [LookupError("no such order"), ValueError("try --key-count")])
def test_an_exception_reaches_the_caller_with_its_key(error: Exception) -> None:
    def picky(key: bytes) -> int:
        if key == b"order/77":
            raise error
        return sha256(key)

    with pytest.raises(type(error)) as caught:
        prngbench.check(picky, keys=IDS, devices=4, strategy="modulo")
    assert caught.value is error
    assert error.__notes__ == ["prngbench called picky with the key b'order/77'"]


def test_wrong_answers_are_named() -> None:
    with pytest.raises(TypeError, match="returned bytes, not an int"):
        prngbench.check(lambda key: cast(int, key))
    with pytest.raises(ValueError, match="returned 256, which does not fit in 8 bits"):
        prngbench.check(lambda _: 256, bits=8)
    with pytest.raises(ValueError, match="does not fit in 64 bits"):
        prngbench.check(lambda _: 2**128)
    with pytest.raises(ValueError, match="not repeatable"):
        prngbench.check(lambda _: int.from_bytes(os.urandom(8)))


def test_the_salted_hash_of_python_brings_a_warning(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("PYTHONHASHSEED", raising=False)
    with pytest.warns(UserWarning, match="differs from one process to the next"):
        prngbench.place(lambda key: hash(key), keys=IDS, devices=3, strategy="modulo")


ENDLESS = {
    "a built-in hash": "prngbench.place('sha256', strategy='jump', devices=9, key_count=10**9)",
    "a function in C": "prngbench.place(zlib.crc32, strategy='jump', devices=9, key_count=10**9)",
    "nist": "prngbench.nist('/dev/urandom', sequences=10**6)",
}


@pytest.mark.parametrize("call", ENDLESS.values(), ids=list(ENDLESS))
def test_ctrl_c_stops_the_run_and_its_threads(call: str) -> None:
    script = f"""
import os, signal, threading, time, zlib, prngbench
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.05)
    print("stopped")
"""
    # Each call would take minutes, so the limit only ends a test that has failed.
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=40)
    assert (done.stdout, done.stderr) == (b"stopped\n", b"")


def test_ctrl_c_ends_the_command() -> None:
    with subprocess.Popen(
        ["prngbench", "stream", "pcg32", "--seed", "1"],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout and process.stdout.read(8)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=40) == -signal.SIGINT


def test_a_partition_function_gets_only_the_users_keys() -> None:
    asked = set()

    def shard(key: bytes) -> int:
        asked.add(key.decode())
        return sha256(key) % 12

    report = prngbench.check(shard, returns="device", devices=12, keys=IDS)
    assert (report.verdict, asked) == ("pass", set(IDS))
    report = prngbench.check(shard, returns="device", devices=11, keys=IDS)
    first = next(key for key in IDS if sha256(key.encode()) % 12 == 11)
    assert report.verdict == "fail"
    assert f'"{first}" is sent to device 11' in " ".join(str(report).split())
