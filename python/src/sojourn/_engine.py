"""Finds Java, and runs one command in it."""

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

# docs/library.md gives the reasons.
_JAVA_OPTIONS = [
    "--add-modules=jdk.incubator.vector",
    "-XX:ObjectAlignmentInBytes=64",
    "-XX:PerMethodTrapLimit=100000",
    "-Djava.awt.headless=true",
    "-Dsojourn.progress=lines",
]
_PROGRESS = "progress: "
_PROBLEM = "sojourn: "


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


def flags(options: Mapping[str, Any]) -> list[str]:
    """Keywords as flags. Each is one argument, so no value can be taken for another flag."""
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in options.items()
        if value is not None and value is not False
    ]


def _follow(messages: IO[str], said: list[str], progress: bool) -> None:
    shown = False
    for line in messages:
        if not line.startswith(_PROGRESS):
            said.append(line.rstrip("\n"))
        elif progress:
            print(f"\rsojourn: {line[len(_PROGRESS) :].strip():<50}", end="", file=sys.stderr)
            sys.stderr.flush()
            shown = True
    if shown:
        print("\r" + " " * 60 + "\r", end="", file=sys.stderr)


def run(arguments: list[str], folder: Path, progress: bool) -> str:
    """Returns what the command printed. Whatever Java leaves lies in the folder."""
    options = shlex.split(
        os.environ.get("JAVA_OPTS", "") + " " + os.environ.get("SOJOURN_OPTS", "")
    )
    inherited = ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
    if not re.search(r"\+Use\w*GC", " ".join(options + [os.environ.get(n, "") for n in inherited])):
        options.append("-XX:+UseSerialGC")
    command = [_java(), *_JAVA_OPTIONS, "-XX:-UsePerfData", f"-Djava.io.tmpdir={folder}", *options]
    command += ["-cp", str(Path(__file__).parent / "lib" / "*"), "org.sojourn.cli.Main", *arguments]
    environment = dict(os.environ)
    # Java decodes file names by the locale, and the C locale would lose all but ASCII.
    locale = next(filter(None, map(environment.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C")
    if locale in ("C", "POSIX"):
        environment["LC_ALL"] = "C.UTF-8"
    said: list[str] = []
    printed = folder / "printed"
    with (
        printed.open("wb") as out,
        subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=subprocess.PIPE,
            env=environment,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        follower = threading.Thread(target=_follow, args=(process.stderr, said, progress))
        follower.start()
        try:
            status = process.wait()
        finally:
            process.kill()
            process.wait()
            follower.join()
    if status != 0:
        problems = [line[len(_PROBLEM) :] for line in said if line.startswith(_PROBLEM)]
        message = "\n".join(problems or said)
        message = re.sub(re.escape(str(folder) + os.sep) + r"[\w.]+: ", "", message)
        raise (ValueError if status == 2 else RuntimeError)(message)
    return printed.read_text(encoding="utf-8")
