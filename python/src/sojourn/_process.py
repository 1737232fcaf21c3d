"""One Java process, which answers requests over its standard input and output."""

import collections
import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable

_PROGRESS = "progress: "
_FRAME = re.compile(rb"sojourn-(reply|call) ([\d ]+)\n")
_SECONDS_TO_STOP = 2.0

Reply = tuple[int, str, str]
Answer = Callable[[int, bytes], str]


class Process:
    """Java ends when its input closes, which the system sees to even if Python is killed."""

    def __init__(self, java: list[str], environment: dict[str, str]) -> None:
        self.scratch = tempfile.mkdtemp(prefix="sojourn")
        # Plain descriptors hold no lock and no buffer that a fork could copy in mid-use.
        (their_in, self._requests), (self._replies, their_out) = os.pipe(), os.pipe()
        self._messages, their_err = os.pipe()
        try:
            self._java = subprocess.Popen(
                [*java, f"-Djava.io.tmpdir={self.scratch}", "org.sojourn.cli.Server", self.scratch],
                stdin=their_in,
                stdout=their_out,
                stderr=their_err,
                env=environment,
                # Ctrl-C at a terminal is then Python's alone.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        finally:
            for descriptor in (their_in, their_out, their_err):
                os.close(descriptor)
        self._unread = bytearray()
        self._last_words: collections.deque[str] = collections.deque(maxlen=20)
        self._busy = self._wants_progress = self._showed_progress = False
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    def is_usable(self) -> bool:
        """Systems clean old folders out of the temporary one, even while their owner lives."""
        return self._java.poll() is None and os.path.isdir(self.scratch)

    def request(self, arguments: list[str], progress: bool, answer: Answer | None) -> Reply:
        """Returns a command's exit status, output and messages, and answers its calls meanwhile."""
        if self._busy:
            raise RuntimeError("a function that Sojourn is calling cannot itself call Sojourn")
        self._busy, self._wants_progress = True, progress
        try:
            self._send(json.dumps(arguments))
            return self._reply(answer)
        except (EOFError, BrokenPipeError):
            self._java.kill()
            status = self._java.wait()
            self._follower.join(_SECONDS_TO_STOP)
            words = [*self._last_words, self._unread.decode(errors="replace")[:2000]]
            raise RuntimeError(
                f"Sojourn's Java process ended with status {status}; the next call starts a new "
                "one.\n" + "\n".join(words).strip()
            ) from None
        except BaseException:
            self._cancel()
            raise
        finally:
            self._busy = self._wants_progress = False
            if self._showed_progress:
                print("\r" + " " * 70 + "\r", end="", file=sys.stderr)
                self._showed_progress = False

    def _cancel(self) -> None:
        """Stops the command, or else the process, so that no reply is left for the next call."""
        timer = threading.Timer(_SECONDS_TO_STOP, self._java.kill)
        timer.start()
        stopped = False
        try:
            with contextlib.suppress(EOFError, BrokenPipeError):
                self._send("cancel")
                self._reply(None)
                stopped = True
        finally:
            timer.cancel()
            timer.join()
            if not stopped:
                self._java.kill()
                self._java.wait()

    def _send(self, line: str) -> None:
        left = (line + "\n").encode()
        while left:
            left = left[os.write(self._requests, left) :]

    def _read_more(self) -> None:
        chunk = os.read(self._replies, 1 << 16)
        if not chunk:
            raise EOFError
        self._unread += chunk

    def _reply(self, answer: Answer | None) -> Reply:
        while True:
            # Java's own logs, if any are on, come between the frames.
            while not (frame := _FRAME.search(self._unread)):
                self._read_more()
            is_call, numbers, body = (
                frame[1] == b"call",
                list(map(int, frame[2].split())),
                frame.end(),
            )
            end = body + (4 * numbers[1] if is_call else numbers[1] + numbers[2])
            while len(self._unread) < end:
                self._read_more()
            content, self._unread = bytes(self._unread[body:end]), self._unread[end:]
            if not is_call:
                return numbers[0], content[: numbers[1]].decode(), content[numbers[1] :].decode()
            if answer is not None:
                self._send("=" + answer(numbers[0], content))

    def _follow(self) -> None:
        rest = b""
        while chunk := os.read(self._messages, 1 << 16):
            *lines, rest = (rest + chunk).split(b"\n")
            for line in (each.decode(errors="replace") for each in lines):
                if not line.startswith((_PROGRESS, "WARNING: Using incubator")):
                    self._last_words.append(line)
                elif self._wants_progress and line.startswith(_PROGRESS):
                    self._showed_progress = True
                    text = f"\rsojourn: {line[len(_PROGRESS) :].strip():<60}"
                    print(text, end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        self._java.kill()
        self._java.wait()
        self._follower.join()
        self.disown()
        shutil.rmtree(self.scratch, ignore_errors=True)

    def disown(self) -> None:
        """Lets go of the pipes, and leaves the process to whoever else holds them."""
        for descriptor in (self._requests, self._replies, self._messages):
            os.close(descriptor)
        # Python then neither waits for it nor warns of it.
        self._java.returncode = self._java.returncode or 0
