"""The Python code of the manual runs, each page's as one program."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import CHECKOUT

# A block that follows "… in `NAME.py`:" is that file too.
BLOCK = re.compile(r"(?:`(\w+\.py)`:\n\n)?^```(python|sh)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["python.md", "protocol.md", "tutorials/agent.md"])
def test_a_pages_code_runs(page, monkeypatch, capfd):
    text = (CHECKOUT / "docs" / page).read_text()
    if "import torch" in text:
        pytest.importorskip("stable_baselines3")
    folders = [Path(os.environ.get("LAMBDALOSS_PROGRAM", sys.executable)).parent, Path(sys.executable).parent]
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)), prepend=os.pathsep)
    code = {"python": "", "sh": ""}
    for file, language, block in BLOCK.findall(text):
        if file:
            Path(file).write_text(block)
        if not block.startswith("pip install"):  # which .ci/python tests
            code[language] += block
    assert "lambdaloss" in code["python"]
    with capfd.disabled():  # what the tutorial finds belongs in the log
        subprocess.run([sys.executable, "-c", code["python"]], check=True)
        subprocess.run(["sh", "-ec", code["sh"]], check=True)
