"""Building a lexicon from files: treebanks, a Hunspell dictionary, paradigms and word lists."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from operator import itemgetter
from pathlib import Path

from ..errors import BgtagError, InputError
from ..lexicon import Dictionary, Entry, Lexicon
from ..lexicon.counts import VARIANT_OF, Variant
from ..lexicon.hunspell import Inflected, expand, parse_affixes
from ..lexicon.paradigm_table import Lexeme, ParadigmTable
from ..tagset import Tagset, detect_tagset, get_tagset
from ..text.normalize import normalize
from . import conllu
from .entries import read_entries
from .files import read_lines

_TAGSET_SAMPLE = 5000


def build_lexicon(
    treebanks: Sequence[Path],
    hunspell: Path | None,
    tagged: Sequence[Path],
    tagset_name: str | None = None,
    encoding: str | None = None,
    paradigms: Path | None = None,
) -> Lexicon:
    """Read the sources, and return the compiled lexicon."""
    sentences, variants = _read_treebanks(treebanks, encoding)
    if hunspell and not sentences:
        raise BgtagError("a Hunspell dictionary has no tags; give a --treebank to learn them from")
    if paradigms and not sentences:
        raise BgtagError("a paradigm table needs a --treebank to learn how common each slot is")
    if tagset_name:
        tagset = get_tagset(tagset_name)
    else:
        samples = [
            islice(read_entries(path, Tagset(), encoding), _TAGSET_SAMPLE) for path in tagged
        ]
        tagset = detect_tagset(entry.tag for entry in chain(*sentences, *samples))
    dictionary = Dictionary.build(
        _read_hunspell(hunspell, encoding) if hunspell else (),
        (entry for path in tagged for entry in read_entries(path, tagset, encoding)),
    )
    if paradigms:
        dictionary.table = ParadigmTable.build(read_lexemes(paradigms, tagset, encoding))
    lexicon = Lexicon.build(sentences, dictionary, tagset, variants)
    lexicon.compile()
    return lexicon


def read_lexemes(path: Path, tagset: Tagset, encoding: str | None = None) -> Iterator[Lexeme]:
    """Read a paradigm table, in which the rows of one lexeme stand together."""
    slots = {"", *tagset.tags, *(tagset.split(tag)[1] for tag in tagset.tags)}

    def rows() -> Iterator[list[str]]:
        for number, line in enumerate(read_lines(path, encoding), 1):
            row = [field.strip() for field in line.split("\t")]
            if not any(row) or (number == 1 and row[:2] == ["form", "lemma"]):
                continue
            if len(row) not in (4, 5) or not all((row[0], row[1], row[3])):
                cause = "expected a form, a lemma, a slot, a paradigm and maybe a class, with tabs"
                raise InputError(path, number, cause)
            if " " in row[2] or (tagset.tags and row[2] not in slots):
                raise InputError(path, number, f"{row[2]!r} is neither a tag nor an inflection")
            yield [normalize(row[0]), normalize(row[1]), *row[2:], ""]

    for (lemma, paradigm, stem_class), cells in groupby(rows(), itemgetter(1, 3, 4)):
        yield Lexeme(lemma, paradigm, stem_class, [(row[0], row[2]) for row in cells])


def comments_of(sentence: conllu.Sentence) -> dict[str, str]:
    """Return the comments of the kind `# name = value`, by name."""
    fields = (comment.lstrip("# ").partition("=") for comment in sentence.comments)
    return {name.strip(): text.strip() for name, _, text in fields}


def _read_treebanks(
    paths: Sequence[Path], encoding: str | None
) -> tuple[list[list[Entry]], list[Variant]]:
    """Return the sentences to count, and those that were made from one of them."""
    sentences: list[list[Entry]] = []
    variants: list[Variant] = []
    positions: dict[str, int] = {}
    for path in paths:
        for sentence in conllu.read_conllu(path, encoding):
            comments = comments_of(sentence)
            if (source := comments.get(VARIANT_OF)) is None:
                positions[comments.get("sent_id", "")] = len(sentences)
                sentences.append(_entries(sentence))
            elif source in positions:
                words = [row[conllu.FORM] for row in sentence.words]
                variants.append(Variant(words, positions[source]))
            else:
                raise InputError(path, sentence.line, f"no earlier sentence has the id {source!r}")
    return sentences, variants


def _entries(sentence: conllu.Sentence) -> list[Entry]:
    """UPOS serves as the tag in a treebank without XPOS."""
    return [
        Entry(
            row[conllu.FORM],
            conllu.value(row, conllu.XPOS) or conllu.value(row, conllu.UPOS),
            conllu.value(row, conllu.LEMMA),
        )
        for row in sentence.words
    ]


def _read_hunspell(stems: Path, encoding: str | None) -> Iterable[Inflected]:
    affixes = stems.with_suffix(".aff")
    # The affix file declares the encoding of both files, in ASCII.
    declarations = (line.split() for line in read_lines(affixes, "latin-1"))
    declared = next((words[1] for words in declarations if words[:1] == ["SET"] and words[1:]), "")
    encoding = declared.removeprefix("microsoft-") or encoding
    suffixes = parse_affixes(read_lines(affixes, encoding), affixes)
    return expand(read_lines(stems, encoding), suffixes, stems)
