"""Has Maven build the jars, and puts them into the wheel."""

import shutil
import subprocess
import tarfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[2]
# Only the command line parses arguments and reads experiment files.
LEFT_OUT = ("picocli", "tomlj", "antlr")


class BuildWithJars(build_py):
    """Adds h2bem/lib to the built package."""

    def run(self) -> None:
        """Copies the sources, and unpacks Maven's archive beside them."""
        maven = shutil.which("mvn")
        if maven is None or not (ROOT / "pom.xml").is_file():
            raise SystemExit("h2bem: the build needs Maven on the PATH, and the whole repository")
        super().run()
        goals = ["-Dquick", "-Dmaven.test.skip", "-pl", "experiments", "-am", "package"]
        if subprocess.run([maven, "-B", "-q", *goals], cwd=ROOT).returncode != 0:
            raise SystemExit("h2bem: Maven's build failed")
        lib = Path(self.build_lib, "h2bem", "lib")
        shutil.rmtree(lib, ignore_errors=True)
        lib.mkdir()
        version = self.distribution.get_version()
        with tarfile.open(ROOT / f"experiments/target/quick/h2bem-{version}.tar.gz") as archive:
            for member in archive:
                name = Path(member.name).name
                wanted = name.endswith((".jar", "short-job.json", "LICENSE"))
                if wanted and not name.startswith(LEFT_OUT):
                    content = archive.extractfile(member)
                    assert content is not None
                    (lib / name).write_bytes(content.read())


setup(cmdclass={"build_py": BuildWithJars})
