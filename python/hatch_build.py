"""Builds the jars with Maven, and puts them in the wheel."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Jars(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root).parent
        maven = shutil.which("mvn")
        if maven is None or not (root / "pom.xml").exists():
            raise RuntimeError("building the wheel needs Maven (mvn) and the whole repository")
        built = root / "cli" / "target" / "sojourn"
        shutil.rmtree(built, ignore_errors=True)
        subprocess.run(
            [maven, "-B", "-q", "-pl", "cli", "package", "-Dmaven.test.skip"], cwd=root, check=True
        )
        build_data["force_include"][str(built / "sojourn" / "lib")] = "sojourn/lib"
        build_data["force_include"][str(root / "LICENSE")] = "sojourn/LICENSE"
