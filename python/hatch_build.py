"""Builds the jars with Maven, and puts them in the package with their notices."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Jars(BuildHookInterface[Any]):
    """They go beside the source, where a wheel, an sdist and an editable install all find them."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root).parent
        libraries = Path(self.root) / "src" / "sojourn" / "lib"
        if (Path(self.root) / "PKG-INFO").exists() and libraries.exists():
            return
        maven = shutil.which("mvn")
        if maven is None or not (root / "pom.xml").exists():
            raise RuntimeError("building the package needs Maven (mvn) and the whole repository")
        built = root / "cli" / "target" / "sojourn"
        for folder in (built, libraries):
            shutil.rmtree(folder, ignore_errors=True)
        subprocess.run(
            [maven, "-B", "-q", "-pl", "cli", "package", "-Dmaven.test.skip"], cwd=root, check=True
        )
        shutil.copytree(built / "sojourn" / "lib", libraries)
        for notice in ("LICENSE", "NOTICE.md"):
            shutil.copy(root / notice, libraries)
        shutil.copytree(root / "licenses", libraries / "licenses")
