"""One Java process, which answers requests over its standard input and output."""

import collections
import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading

_PROGRESS = "progress: "
_REPLY = b"sojourn-reply "
_SECONDS_TO_STOP = 2.0

Reply = tuple[int, str, str]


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
        self._wants_progress = self._showed_progress = False
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    def is_usable(self) -> bool:
        """Systems clean old folders out of the temporary one, even while their owner lives."""
        return self._java.poll() is None and os.path.isdir(self.scratch)

    def request(self, arguments: list[str], progress: bool) -> Reply:
        """Returns a command's exit status, output and messages."""
        self._wants_progress = progress
        try:
            self._send(json.dumps(arguments))
            return self._reply()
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
            self._wants_progress = False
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
                self._reply()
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
        chunk = os.read(self._replies, 1 << 20)
        if not chunk:
            raise EOFError
        self._unread += chunk

    def _reply(self) -> Reply:
        # Java's own logs, if any are on, come before the reply.
        while (start := self._unread.find(_REPLY)) < 0 or self._unread.find(b"\n", start) < 0:
            self._read_more()
        body = self._unread.index(b"\n", start) + 1
        status, printed, said = map(int, self._unread[start + len(_REPLY) : body].split())
        while len(self._unread) < body + printed + said:
            self._read_more()
        whole, self._unread = self._unread, bytearray()
        middle = body + printed
        return status, whole[body:middle].decode(), whole[middle : middle + said].decode()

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
