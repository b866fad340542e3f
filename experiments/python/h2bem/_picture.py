"""A picture that a notebook shows."""

from pathlib import Path

from ._calls import FileError, run
from ._convert import File
from ._jvm import Java


class Picture:
    """A finished picture."""

    def __init__(self, figure: Java, file: File | None = None) -> None:
        """It is saved at once if there is a file."""
        self._figure = figure
        if file is not None:
            self.save(file)

    def _repr_png_(self) -> bytes:
        return bytes(run(lambda _: self._figure.png()))

    def save(self, file: File) -> None:
        """Writes a .png, .svg or .pdf file."""
        kind = Path(file).suffix.lower()[1:]
        if kind not in ("png", "svg", "pdf"):
            raise ValueError(f"{file}: a picture is a .png, .svg or .pdf file")
        content = run(lambda _: getattr(self._figure, kind)())
        try:
            Path(file).write_bytes(str(content).encode() if kind == "svg" else bytes(content))
        except OSError as fault:
            raise FileError(f"{file}: {fault.strerror}") from None
