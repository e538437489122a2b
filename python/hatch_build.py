"""Builds the Go program into the wheel."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


class GoBuild(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        if not (checkout / "go.mod").is_file():
            raise SystemExit(
                "lambdaloss is built from its whole repository, and this folder stands alone. "
                'Install it with: pip install "git+URL#subdirectory=python"'
            )
        go = shutil.which("go")
        if go is None:
            raise SystemExit(
                "Building lambdaloss needs Go, which is not on the PATH. Install it from https://go.dev/dl/ or with "
                '"conda install -c conda-forge go", and try again. The installed package does not need Go.'
            )

        self.scratch = tempfile.TemporaryDirectory()
        name = "lambdaloss.exe" if os.name == "nt" else "lambdaloss"
        editable = version == "editable"
        program = (Path(self.root, "src/lambdaloss/bin") if editable else Path(self.scratch.name)) / name
        flags = f"-s -w -X github.com/lambdaloss/lambdaloss/internal/version.stamped={describe(checkout)}"
        command = [go, "build", "-trimpath", "-buildvcs=false", "-ldflags", flags, f"-o={program}", "./cmd/lambdaloss"]
        if subprocess.run(command, cwd=checkout, env=os.environ | {"CGO_ENABLED": "0"}).returncode != 0:
            raise SystemExit("Go could not build lambdaloss; its message is above. go.mod names the version it needs.")

        if not editable:
            build_data["force_include"][str(program)] = f"lambdaloss/bin/{name}"
        build_data["force_include"][str(checkout / "LICENSE")] = "lambdaloss/LICENSE"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{next(iter(platform_tags()))}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def describe(checkout: Path) -> str:
    """Name the commit, as the Makefile does."""
    try:
        command = ["git", "describe", "--tags", "--always", "--dirty"]
        return subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "development"
