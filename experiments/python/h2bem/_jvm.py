"""Starts the JVM with the launcher's flags, and finds its classes."""

import atexit
import contextlib
import functools
import gc
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import jpype
import jpype.config

Java: TypeAlias = Any

_LIB = Path(__file__).parent / "lib"
_DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")
_LIBRARIES = ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll")
_GREETING = re.compile(r"WARNING: Using incubator modules|\d+ compiler directives added")
_starting = threading.Lock()
_started_in = 0


def start() -> None:
    """Starts the JVM, unless this process has one."""
    global _started_in
    with _starting:
        if not _started_in:
            _start()
            _started_in = os.getpid()
    if _started_in != os.getpid():
        raise RuntimeError("a JVM does not survive a fork; start processes with the method 'spawn'")


@functools.cache
def java(name: str) -> Java:
    """A class of the JDK or of JOML by its full name, or h2bem's own below org.h2bem."""
    start()
    return jpype.JClass(name if name.startswith(("java.", "org.")) else "org.h2bem." + name)


def internal(name: str) -> Java:
    """A class of the application."""
    return java("experiments.internal." + name)


def _start() -> None:
    more = os.environ.get("H2BEM_CLASSPATH", "").split(os.pathsep)
    classpath = [*map(str, sorted(_LIB.glob("*.jar"))), *filter(None, more)]
    if not classpath:
        raise RuntimeError(f"{_LIB} has no jars; install h2bem with pip, and not as editable")
    if jpype.isJVMStarted():
        for entry in classpath:
            jpype.addClassPath(entry)
        return
    home, flags = _ask_java(classpath)
    library = next((path for name in _LIBRARIES if (path := home / name).is_file()), None)
    if library is None:
        raise RuntimeError(f"{home} has no JVM library; set JAVA_HOME to a JDK 17 or newer")
    if jpype.__file__.startswith("/usr/lib/") and _DEBIAN_JPYPE.is_file():
        classpath.append(str(_DEBIAN_JPYPE))
    # The JVM ends with the process. JPype would end it before other handlers of atexit have run,
    # and wait for the thread that started it.
    jpype.config.onexit = False
    atexit.register(_unlink_collectors)
    flags += ["-XX:-UsePerfData", "-Djava.awt.headless=true"]
    with _without_greeting():
        # With -Xrs, and without JPype's own handler, Ctrl-C stays Python's. The JVM cuts Python's
        # main stack down to -Xss, and NumPy's LAPACK crashes on the usual 1 MB.
        jpype.startJVM(str(library), "-Xrs", "-Xss8m", *flags, classpath=classpath, interrupt=True)
    locale = jpype.JClass("java.util.Locale")
    locale.setDefault(locale.ROOT)
    jpype.JClass("org.h2bem.experiments.internal.io.Jvm").primeShortJob()


def _unlink_collectors() -> None:
    """Python's last collection would start Java's, whose cleaner then meets a dead interpreter."""
    gc.callbacks[:] = [f for f in gc.callbacks if getattr(f, "__module__", "") != "_jpype"]


def _ask_java(classpath: list[str]) -> tuple[Path, list[str]]:
    """Java's home and the flags."""
    given = os.environ.get("JAVA_HOME")
    wanted = os.path.join(given, "bin", "java") if given else "java"
    command = shutil.which(wanted)
    if command is None:
        raise RuntimeError(f"cannot find {wanted}; install a JDK 17 or newer, or set JAVA_HOME")
    main = ["-cp", os.pathsep.join(classpath), "org.h2bem.experiments.internal.python.Flags"]
    directives = map(str, _LIB.glob("short-job.json"))
    lean = ["-Xmx32m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
    home, *flags = _output([command, *lean, *main, *directives])
    # A JVM that cannot start ends its whole process, so another one tries the flags first.
    _output([command, *flags, "-version"])
    return Path(home), flags


def _output(command: list[str]) -> list[str]:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode == 0:
        return done.stdout.splitlines()
    text = done.stderr + done.stdout
    if "UnsupportedClassVersionError" in text:
        raise RuntimeError(f"{command[0]} is too old; install a JDK 17 or newer, or set JAVA_HOME")
    causes = [line for line in text.splitlines() if not line.startswith("Error occurred during")]
    cause = next((line for line in causes if not _GREETING.match(line)), "no message")
    raise RuntimeError(f"Java cannot start: {cause}; check H2BEM_JAVA_OPTS and H2BEM_HEAP_MB")


@contextlib.contextmanager
def _without_greeting() -> Iterator[None]:
    """No flag turns off the JVM's first lines. Whatever else it says goes to standard error."""
    with tempfile.TemporaryFile() as heard:
        kept = {stream: os.dup(stream) for stream in (1, 2)}
        try:
            for stream in kept:
                os.dup2(heard.fileno(), stream)
            yield
        finally:
            for stream, copy in kept.items():
                os.dup2(copy, stream)
                os.close(copy)
            heard.seek(0)
            for line in heard.read().decode(errors="replace").splitlines():
                if not _GREETING.match(line):
                    print(line, file=sys.stderr)
