"""The dot product that a compiler without GNU vectors builds gives the same bits as the usual."""

import shutil
import subprocess

import pytest

from tests.conftest import ROOT

PROGRAM = """
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <random>
#ifdef PLAIN
#undef __GNUC__
#endif
#include "vectors.h"

int main() {
    std::mt19937 random(0);
    float a[MAX_WIDTH], b[MAX_WIDTH];
    for (size_t width = LANES; width <= MAX_WIDTH; width += LANES) {
        for (size_t i = 0; i < width; i++) a[i] = random() / 1e9f - 2, b[i] = random() / 1e9f - 2;
        std::printf("%a\\n", dot(a, b, width));
    }
}
"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("g++"), reason="needs g++")
def test_plain_code_gives_the_bits_of_vector_code(tmp_path):
    def sums(*flags):
        program = tmp_path / "dot"
        options = ["-O3", "-ffp-contract=off", "-I", ROOT / "spacy_bgtag" / "tagger", *flags]
        subprocess.run(
            ["g++", *options, "-o", program, "-xc++", "-"], input=PROGRAM.encode(), check=True
        )
        return subprocess.check_output([program]).split()

    usual = sums()
    assert len(set(usual)) == 32
    assert sums("-DPLAIN") == usual
