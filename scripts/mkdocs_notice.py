"""MkDocs hooks that make the model's notice, which lies outside docs/, a page of the site."""

from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

_NOTICE = "spacy_bgtag/data/NOTICE.md"
_PAGE = "notice.md"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    source = Path(config.docs_dir).parent / _NOTICE
    files.append(File.generated(config, _PAGE, abs_src_path=str(source)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    """The pages link to the file itself, so that they also read well in the repository."""
    return markdown.replace(f"](../{_NOTICE}", f"]({_PAGE}")
