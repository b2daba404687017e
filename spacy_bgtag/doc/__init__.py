"""The only code that reads or writes the inside of a `Doc`. It is compiled against spaCy's."""

from spacy.about import __version__ as _spacy_version

# The layout of spaCy's structs may change between minor versions. Keep pyproject.toml in step.
SPACY_SERIES = "3.8"

if not _spacy_version.startswith(f"{SPACY_SERIES}."):
    raise ImportError(
        f"this release of spacy-bgtag is compiled for spaCy {SPACY_SERIES}, but spaCy "
        f"{_spacy_version} is installed; run pip install 'spacy=={SPACY_SERIES}.*'"
    )

from ._builder import DocBuilder  # noqa: E402
from ._extensions import read_column, value_of  # noqa: E402
from ._tokens import DocTokens  # noqa: E402

__all__ = ["DocBuilder", "DocTokens", "read_column", "value_of"]
