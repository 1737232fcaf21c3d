"""Finds Java, and runs commands in the one process that this Python keeps."""

import atexit
import contextlib
import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ._calls import Calls
from ._process import Process

# docs/library.md gives the reasons.
_JAVA_OPTIONS = [
    "--add-modules=jdk.incubator.vector",
    "-XX:ObjectAlignmentInBytes=64",
    "-XX:PerMethodTrapLimit=100000",
    "-Djava.awt.headless=true",
    "-Dsojourn.progress=lines",
    "-XX:-UsePerfData",
    # With these, the heap shrinks again after a large model.
    "-XX:-ShrinkHeapInSteps",
]
_PROBLEM = "sojourn: "
_ENVIRONMENT = (
    *("JAVA_HOME", "PATH", "JAVA_OPTS", "SOJOURN_OPTS"),
    *("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"),
)
# Java stays in the folder where it started, so these are made absolute.
_PATHS = ("evidence", "weights", "checkpoint", "events", "epochs", "start")
_MOST_LINKS = 40


class SojournWarning(UserWarning):
    """A reason not to trust a result."""


def warn_of(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, SojournWarning, stacklevel=3)


@functools.cache
def _version(java: str) -> int:
    try:
        said = subprocess.run([java, "-fullversion"], capture_output=True, text=True, check=False)
    except OSError:
        return 0
    found = re.search(r'"(\d+)', said.stderr)
    return int(found[1]) if found else 0


def _java() -> str:
    homes = [os.environ.get("JAVA_HOME"), sys.prefix]
    found = [shutil.which("java", path=os.path.join(home, "bin")) for home in homes if home]
    for java in [*found, shutil.which("java")]:
        if java and _version(java) >= 17:
            return java
    raise RuntimeError(
        "Sojourn needs Java 17 or later. Get one with 'conda install -c conda-forge openjdk', "
        "'apt install default-jre' or from adoptium.net, or set JAVA_HOME."
    )


def path(given: Any) -> str:
    """The path as Java must be given it. Java's own standard streams carry the requests."""
    whole = link = os.path.abspath(given)
    for _ in range(_MOST_LINKS):
        if re.match(r"/+dev/(std(in|out|err)$|fd/)|/+proc/self/fd/", link):
            raise ValueError(
                f"{given} is a stream of this process; give a file, or the data itself"
            )
        if not os.path.islink(link):
            break
        link = os.path.normpath(os.path.join(os.path.dirname(link), os.readlink(link)))
    return str(whole)


def flags(options: Mapping[str, Any]) -> list[str]:
    """Keywords as flags. Each is one argument, so no value can be taken for another flag."""
    return [
        f"--{name.replace('_', '-')}"
        + ("" if value is True else f"={path(value) if name in _PATHS else value}")
        for name, given in options.items()
        for value in (given if isinstance(given, list) else [given])
        if value is not None and value is not False
    ]


def lasting_folder(checkpoint: Any) -> Path | None:
    """A run resumes only with the draws that it has made, so they lie by its checkpoint."""
    if checkpoint is None:
        return None
    folder = Path(path(checkpoint) + ".files")
    try:
        folder.mkdir(exist_ok=True)
    except OSError as problem:
        raise ValueError(f"cannot write {folder}: {problem.strerror}") from None
    return folder


def _split(options: str) -> list[str]:
    """A backslash is part of a path, unless it escapes a space as in a POSIX shell."""
    lexer = shlex.shlex(
        options if os.name == "nt" else re.sub(r"\\ (?!-)", '" "', options), posix=True
    )
    lexer.escape, lexer.commenters, lexer.whitespace_split = "", "", True
    return list(lexer)


def _start() -> Process:
    options = _split(os.environ.get("JAVA_OPTS", "")) + _split(os.environ.get("SOJOURN_OPTS", ""))
    given = " ".join(os.environ.get(name, "") for name in _ENVIRONMENT[2:])
    if not re.search(r"\+Use\w*GC", given):
        options.append("-XX:+UseSerialGC")
    if not re.search(r"-Xm[sx]|Heap|RAM", given):
        options.append("-Xms96m")
    environment = dict(os.environ)
    # Java decodes file names by the locale, and the C locale would lose all but ASCII.
    locale = next(filter(None, map(environment.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C")
    if locale in ("C", "POSIX"):
        environment["LC_ALL"] = "C.UTF-8"
    libraries = str(Path(__file__).parent / "lib" / "*")
    return Process([_java(), *_JAVA_OPTIONS, *options, "-cp", libraries], environment)


class _Keeper:
    """Holds the process, and lets one thread use it at a time."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.process: Process | None = None
        self.settings: list[str | None] = []

    def live_process(self) -> Process:
        settings = [os.environ.get(name) for name in _ENVIRONMENT]
        if self.process is not None and (settings != self.settings or not self.process.is_usable()):
            self.close()
        if self.process is None:
            self.process, self.settings = _start(), settings
        return self.process

    def close(self) -> None:
        if self.process is not None:
            self.process.close()
            self.process = None

    def forget(self) -> None:
        """A forked child must neither talk to its parent's process nor keep it alive."""
        if self.process is not None:
            self.process.disown()
        self.lock, self.process = threading.RLock(), None


_KEEPER = _Keeper()
atexit.register(_KEEPER.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_KEEPER.forget)


@contextlib.contextmanager
def call() -> Iterator[Path]:
    """Takes the process for one call, and gives a folder for the call's files."""
    with _KEEPER.lock:
        folder = tempfile.mkdtemp(dir=_KEEPER.live_process().scratch)
        try:
            yield Path(folder)
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def run(arguments: list[str], folder: Path, progress: bool, calls: Calls | None = None) -> str:
    """Returns what the command printed. It must come within `call`."""
    assert _KEEPER.process is not None
    status, printed, said = _KEEPER.process.request(
        arguments, progress, calls.answer if calls else None
    )
    if status != 0:
        lines = said.splitlines()
        problems = [line[len(_PROBLEM) :] for line in lines if line.startswith(_PROBLEM)]
        message = "\n".join(problems or lines)
        if status != 2:
            # After running out of memory, a class that was loading would never load again.
            _KEEPER.close()
        message = re.sub(re.escape(str(folder) + os.sep) + r"[\w.]+: ", "", message)
        if calls is not None:
            calls.raise_own(message)
        raise (ValueError if status == 2 else RuntimeError)(message)
    return printed
