"""Edits of single words and of spelling: what today's text has, and the treebank lacks."""

import re

from .stock import Stock, require
from .tree import Word, Words, as_sentence, phrase, trimmed, within, without

_LONGEST_WHOLE = 14
# The start of each long possessive's tag, its person, and the possessor's gender.
_POSSESSORS = (
    *[("Psol", "2", "")] * 3,
    *(("Psol", "1", ""), ("Psol", "3", "f"), ("Psol", "3", "m"), ("Pszl", "3", "")),
    *(("Pszl", "2", ""), ("Pshl", "2", "")),
)
_UNITS = ("г.", "г.", "г.", "г", "г", "гр.", "гр", "кг", "л.")
_LOAN_ENDINGS = {
    "Ncmsi": "",
    "Ncmsh": "а",
    "Ncmsf": "ът",
    "Ncmt": "а",
    "Ncmpi": "и",
    "Ncmpd": "ите",
    "Ncnsi": "",
    "Ncnsd": "то",
    "Ncnpi": "та",
    "Ncnpd": "тата",
}
_PARTICIPLE_PREFIXES = ("не", "не", "не", "ново", "полу")


def _around(word: Word, words: Words) -> Words:
    """Return the sentence if it is short, and else the clause that holds the word."""
    head = word
    while head.head and (len(words) <= _LONGEST_WHOLE or not head.has("V...f")):
        head = head.head
    kept = within(words, head)
    if len(kept) > _LONGEST_WHOLE:
        clauses = head.dependents("conj", "advcl", "parataxis", "ccomp")
        kept = without(kept, *(clause for clause in clauses if word not in clause.subtree()))
    kept = trimmed(kept)
    require(word in kept and not kept[0].has("Pr|Pp.t|Vx..f-r"))
    return kept


def _choose(words: Words, stock: Stock, tag: str) -> tuple[Word, Words]:
    word = stock.pick([word for word in words if word.has(tag) and word.form.isalpha()])
    return word, _around(word, words)


def _replaced(clause: Words, old: Words, new: Words) -> Words:
    require(old)
    start = clause.index(old[0])
    return clause[:start] + new + [word for word in clause[start:] if word not in old]


def other_possessor(words: Words, stock: Stock) -> Words:
    """`неговата кола` becomes `твоята кола`."""
    word, clause = _choose(words, stock, "Ps.l")
    start, person, gender = stock.pick(_POSSESSORS)
    tag = f"{start}-{word.tag[5]}{person}{word.tag[7:9]}{gender}"
    entry = stock.pick(stock.listed[tag])
    word.become(entry.form, tag, entry.lemma)
    return as_sentence(clause, ".")


def second_person_clitic(words: Words, stock: Stock) -> Words:
    """`ти` as "to you" or "your" leaves a verb in the third person."""
    word, clause = _choose(words, stock, "Ppetd|Ps[oz]t")
    require(any(other.has("V...f-[omt]3s") for other in clause))
    word.become("ти", *(("Ppetds2", "аз") if word.has("Pp") else ("Psot--2", "твой")))
    return as_sentence(clause, stock.pick("..?"))


def lower_case(words: Words, stock: Stock) -> Words:
    """Type a sentence as in a chat: without capitals, a full stop and often commas."""
    _, clause = _choose(words, stock, "Np.si|H.si" if stock.chance(0.8) else "V")
    # A title in lower case is an ordinary noun again.
    names = [word for word in clause if word.has("Np") and word.form.istitle()]
    require(not any(other.form == '"' for name in names for other in name.children))
    require(all(name.has("Np.si") for name in names))
    for word in clause:
        word.form = word.form.lower()
    return [word for word in clause if word.form != ","] if stock.chance(0.5) else clause


def listed_name(words: Words, stock: Stock) -> Words:
    """Swap a name for one of the word lists, whose ending hides its gender."""
    word, clause = _choose(words, stock, "Np[mf]si")
    form = stock.pick([entry.form for entry in stock.listed[word.tag] if entry.form.isalpha()])
    word.become(form, word.tag, form.lower())
    return as_sentence(clause, ".")


def foreign_name(words: Words, stock: Stock) -> Words:
    """Give a clause a subject whose gender only a title or a participle shows."""
    subject = stock.pick([w for w in words if w.relation == "nsubj" and w.has("Np[mf]si|H[mf]si")])
    verb, clause = subject.head or subject, _around(subject, words)
    require(verb in clause and verb.has("Vp..f-[ro]3s"))
    gender, kind = stock.pick("ffm"), stock.random.random()

    def name() -> str:
        return stock.made_up_name() if stock.chance(0.7) else stock.pick(stock.foreign_names)

    forms = [(name(), f"Np{gender}si")] * (kind < 0.45) + [(name(), f"H{gender}si")]
    new = [Word(form, tag, form.lower()) for form, tag in forms]
    if has_title := stock.chance(0.65):
        title = stock.pick(
            [word for word in stock.titles if word.tag[2] == gender or gender == "f"]
        )
        lemma, tag = title.lemma, title.tag[:4] + {"h": "f"}.get(title.tag[4:], title.tag[4:])
        if tag[2] != gender:
            lemma, tag = f"{lemma}ка", "Ncfsd"
        if stock.chance(0.25):
            lemma, tag = ("госпожа", "Ncfsi") if gender == "f" else ("господин", "Ncmsi")
        new.insert(0, Word(stock.form_of(lemma, tag), tag, lemma))
    if not has_title or stock.chance(0.3):
        require(verb.has("Vp..f-o") and clause.index(subject) < clause.index(verb))
        clause = without(clause, *verb.dependents("conj"))
        stock.inflect(verb, f"{verb.tag[:4]}cao-s{gender}i")
        clause = _replaced(clause, [verb], [*phrase("е/Vxitf-r3s/съм"), verb])
    return as_sentence(_replaced(clause, within(clause, subject), new), ".")


def quantity(words: Words, stock: Stock) -> Words:
    """Make an object into an amount of something, as in a recipe."""
    noun = stock.pick([word for word in words if word.relation == "obj" and word.has("Nc.s")])
    clause, stuff = _around(noun, words), stock.pick(stock.nouns)
    unit = stock.pick(_UNITS)
    amount = stock.pick((2, 3, 5) if unit in ("кг", "л.") else (30, 80, *range(50, 800, 50)))
    new = phrase(f"{amount}/Mc-pi {unit}/Ncmt {stuff.form.lower()}/{stuff.tag}")
    if stock.chance(0.3):
        return new
    return as_sentence(_replaced(clause, within(clause, noun), new), ".")


def new_loan(words: Words, stock: Stock) -> Words:
    """Give a noun or a verb a foreign stem that no lexicon has."""
    word, clause = _choose(
        words, stock, stock.pick(("Ncm(s[hfi]|t|p)", "Ncmsh", "Ncn", "Ncnp", "Vpi.f"))
    )
    stem = stock.made_up_name().lower()
    require(stem[-1] not in "аеиоуъюяйв" and word.form.islower())
    stem += stock.pick("иииоеу") if word.has("Ncn") else ""
    if word.has("V"):
        ending = re.search("ва(м|ш|ме|те|т|х|ше|хме|хте|ха)?$", word.form)
        require(word.lemma.endswith("вам") and ending)
        word.become(stem + (ending.group() if ending else ""), word.tag, f"{stem}вам")
    else:
        require(word.tag in _LOAN_ENDINGS)
        word.become(stem + _LOAN_ENDINGS[word.tag], word.tag, stem)
    return as_sentence(clause, ".")


def prefixed_participle(words: Words, stock: Stock) -> Words:
    """`прочетените книги` becomes `непрочетените книги`, which keeps its verb as its lemma."""
    word, clause = _choose(words, stock, "Vp..c(v|a[ro])")
    require(word.relation == "amod" and word.form.islower() and not word.form.startswith("не"))
    word.form = stock.pick(_PARTICIPLE_PREFIXES) + word.form
    return as_sentence(clause, ".")


def compound(words: Words, stock: Stock) -> Words:
    """Put a noun or an acronym and a hyphen before a noun."""
    word, clause = _choose(words, stock, "Nc[mfn]")
    first = stock.pick(stock.pick((stock.nouns, stock.acronyms))).form
    require(word.form.islower())
    word.become(f"{first}-{word.form}", word.tag, f"{first.lower()}-{word.lemma}")
    return as_sentence(clause, ".")


def colloquial(words: Words, stock: Stock) -> Words:
    """Spell a word as it is spoken: listed, clipped, stretched or with е for я."""
    word, clause = _choose(words, stock, "P[^p]|D|V")
    form = word.form.lower()
    spellings = [
        re.sub("(?<=^[бвгдзлмнпрстц])я(?=[^аеиоуъюя]+[аоъ]?$)", "е", form),
        re.sub("[аеиоу]", r"\g<0>" * 3, form, count=1) if word.has("D") else form,
        re.sub("^(?:[кз]а(?=[кщ])|(т)о(?=в))", r"\1", form) if word.has("P") else form,
        *(e.form for e in stock.listed[word.tag] if e.lemma == word.lemma and len(e.form) > 1),
    ]
    word.form = stock.pick([spelling for spelling in spellings if spelling != form])
    return as_sentence(clause, stock.pick((".", "!", ""))) if stock.chance(0.7) else clause
