from spacy.tokens import Doc

from ..table import Tokens, WordTable

class DocTokens(Tokens):
    def __init__(self, doc: Doc, table: WordTable) -> None: ...
    def write(self) -> Doc: ...
