"""The rule texts of a pipeline, and the order in which their rules run."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from ..archive import Format
from ..tagset import BulTreeBank, Tagset, get_tagset
from .parser import parse
from .scanner import join_lines
from .syntax import Action, Rule

FORMAT = Format("rules", 1)
GRAMMAR_FILE = Path(__file__).with_name("bulgarian.rules")
LEARNED_FILE = Path(__file__).with_name("bulgarian-learned.rules")


class Role(StrEnum):
    BEFORE = "before"
    GRAMMAR = "grammar"
    LEARNED = "learned"  # corrects the first guess where there is no tagger
    AFTER = "after"


@dataclass(frozen=True)
class RuleText:
    source: str
    text: str
    role: Role
    tagset: str

    @classmethod
    def from_lines(cls, lines: Iterable[str], source: str, role: Role, tagset: str) -> "RuleText":
        return cls(source, join_lines(lines, source), role, tagset)

    @property
    def is_users(self) -> bool:
        return self.role in (Role.BEFORE, Role.AFTER)

    @cached_property
    def rules(self) -> list[Rule]:
        return _parsed(self)


@lru_cache(4)
def _parsed(text: RuleText) -> list[Rule]:
    """Parse a text once, however many pipelines are loaded with it."""
    return parse(text.text, text.source, get_tagset(text.tagset), is_users=text.is_users)


@dataclass(frozen=True)
class RuleBook:
    texts: tuple[RuleText, ...] = ()

    def with_text(self, text: RuleText) -> "RuleBook":
        """A grammar replaces the one before it, along with the rules learned for that."""
        kept = (old for old in self.texts if text.role is not Role.GRAMMAR or old.is_users)
        return RuleBook((*kept, text))

    def rules(self, tagset: Tagset, roles: Iterable[Role]) -> list[Rule]:
        """CHANGE rules correct a choice, so they come last, and the user's last of all.

        A grammar for another tagset has nothing to say, and is left out.
        """
        rules = [
            rule
            for role in roles
            for text in self.texts
            if text.role is role and (text.is_users or text.tagset == tagset.name)
            for rule in text.rules
        ]
        return sorted(rules, key=lambda rule: (rule.action is Action.CHANGE) * (1 + rule.is_users))

    def to_bytes(self) -> bytes:
        texts = [[text.source, text.role, text.tagset, text.text] for text in self.texts]
        return FORMAT.pack({"texts": texts})

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "RuleBook":
        def build(members: dict[str, Any]) -> "RuleBook":
            texts = (
                RuleText.from_lines(text.split("\n"), str(name), Role(role), get_tagset(tags).name)
                for name, role, tags, text in members["texts"]
            )
            return cls(tuple(texts))

        return FORMAT.unpack(data, source, build)


@cache
def bundled_book() -> RuleBook:
    texts = (
        RuleText.from_lines(path.read_text("utf-8").split("\n"), path.name, role, BulTreeBank.name)
        for path, role in ((GRAMMAR_FILE, Role.GRAMMAR), (LEARNED_FILE, Role.LEARNED))
    )
    return RuleBook(tuple(texts))
