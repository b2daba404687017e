#!/usr/bin/env bash
# Builds a manylinux wheel from the last commit, by way of its sdist, and tags with it in a new
# environment outside the checkout. PYTHON needs build, auditwheel and patchelf.
# An argument names a folder to keep the wheel in.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
python=$(command -v "${PYTHON:-python3}")
keep=${1:+$(realpath "$1")}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

quietly() { "$@" >log 2>&1 || { cat log; exit 1; }; }
# Refusing sdists shows that no dependency needs a compiler either.
install() { quietly env/bin/python -m pip install --only-binary :all: "$@"; }

git clone --quiet "$root" source
quietly "$python" -m build --outdir dist source
# auditwheel calls patchelf, which is installed beside the interpreter.
PATH=$(dirname "$python"):$PATH quietly "$python" -m auditwheel repair -w wheelhouse dist/*.whl
"$python" -m venv env
install wheelhouse/*manylinux*.whl
env/bin/python source/scripts/check_wheel.py
echo "$(basename wheelhouse/*.whl): ok"
if [ -n "$keep" ]; then
    mkdir -p "$keep" && cp wheelhouse/*.whl "$keep"
fi

if [ "$(uname -m)" = x86_64 ] && command -v qemu-x86_64 >/dev/null; then
    tag=(env/bin/python -m spacy_bgtag tag --confidence source/examples/sample.txt)
    "${tag[@]}" >native.conllu
    # A forced OpenBLAS kernel may need instructions that the emulated processor lacks.
    env -u OPENBLAS_CORETYPE qemu-x86_64 -cpu Nehalem "${tag[@]}" >emulated.conllu
    diff native.conllu emulated.conllu
    echo "without AVX: ok"
else
    echo "without AVX: not checked, as that needs qemu-x86_64 on an x86-64 machine"
fi

mkdir packages
install build
quietly env/bin/python -m spacy package source/spacy_bgtag/data/pipeline packages --build wheel
install packages/*/dist/*.whl
env/bin/python -c 'import spacy; assert spacy.load("bg_bgtag")("два дивана")[1].tag_ == "Ncmt"'
echo "model package: ok"

# The wheel is compiled against the newest spaCy, and must also fit the oldest that it allows.
oldest=$(grep -m 1 -oP '"spacy>=\K[0-9.]+' source/pyproject.toml)
# Old releases of spaCy import click without requiring it.
install "spacy==$oldest" click
env/bin/python source/scripts/check_wheel.py
echo "spaCy $oldest: ok"
