from spacy.tokens import Doc
from spacy.vocab import Vocab

class DocBuilder:
    def __call__(self, vocab: Vocab, words: list[str], spaces: list[bool]) -> Doc: ...
