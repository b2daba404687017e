import subprocess
import sys

import pytest

from tests.conftest import ROOT


@pytest.mark.slow
def test_only_whole_words_shaped_like_abbreviations_are_listed(tmp_path):
    text = tmp_path / "text.txt"
    text.write_text("Стол, маса и техн. шкаф.\n" * 3 + "рафт", "utf-8")
    script = ROOT / "scripts" / "list_short_words.py"
    output = subprocess.check_output([sys.executable, script, text], encoding="utf-8")
    assert output.splitlines()[1:] == ["стол"]
