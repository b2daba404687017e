"""Edits of a clause's person and mood: what people say to each other, and news does not."""

from contextlib import suppress

from .stock import Stock, Unsuitable, require
from .tree import Word, Words, as_sentence, phrase, trimmed, within, without

_SUBJECT = ("nsubj", "nsubj:pass", "csubj", "csubj:pass")
_CLAUSAL = ("advcl", "ccomp", "xcomp", "conj", "parataxis")
_CLITIC = "Pp.t"
_PRONOUNS = {"1s": "аз/Ppe-os1", "2s": "ти/Ppe-os2/аз", "2p": "вие/Ppe-op2/аз"}
# Nobody can be told to do these.
_STATES = ("мога", "ща", "имам", "нямам", "трябва", "искам", "знам", "изглеждам", "знача")

_BEFORE_STATEMENT = (
    "",
    "",
    "",
    "а/Cc",
    "но/Cc",
    "ама/Cc",
    "вчера/Dt",
    "тогава/Pdt",
    "все/Dt пак/Dt",
    "онази/Pde-os-f/този вечер/Ncfsi",
    "преди/R време/Ncnsi",
)
_AFTER_SUBJECT = ("вече/Dt", "пак/Dt", "също/Dd", "винаги/Dt", "сама/Afsi/сам", "наистина/Dd")
_BEFORE_QUESTION = ("", "", "а/Cc", "нали/Ti", "значи/Dd")
_QUESTION_WORDS = ("защо/Pic", "как/Pim", "кога/Pit", "къде/Pil", "откъде/Pil/къде")
_BEFORE_COMMAND = ("моля/Vpitf-r1s ,/punct", "хайде/I ,/punct", "добре/Dm ,/punct")
_LEADING_COMMAND = ("сега/Dt", "после/Dt", "първо/Dt", "просто/Dd", "само/Dd", "утре/Dt")
_FIRST_COMMANDS = ("ела/Vppiz--2s/дойда", "влез/Vppiz--2s/вляза", "върви/Vpiiz--2s/вървя")
_AFTER_COMMAND = (",/punct моля/Vpitf-r1s", ",/punct моля/Vpitf-r1s те/Ppetas2/аз")
_PAST_TIMES = ("вчера/Dt", "снощи/Dt", "преди/R година/Ncfsi", "миналата/Afsd/минал седмица/Ncfsi")
_SETTINGS = ("тук/Pdl/там", "вече/Dt", "отвън/Dl", "пак/Dt", "цяла/Afsi/цял нощ/Ncfsi", "днес/Dt")
_EXPERIENCERS = ("ми/Ppetds1/аз", "ми/Ppetds1/аз", "му/Ppetds3m/аз", "ни/Ppetdp1/аз")
_TRIES = 30
_LONGEST_PART = 8
_CONDITIONS = ("ако", "когато", "като", "докато", "щом", "преди", "за", "защото", "че")


def _finite(head: Word) -> Word | None:
    """Return the word that shows a clause's person: its verb, copula or auxiliary."""
    verbs = [head, *head.dependents("cop", "aux", "aux:pass")]
    return next((verb for verb in verbs if verb.has("V[pxy]..[fu]")), None)


def _has_particle(head: Word) -> bool:
    return any(child.has("Tx") for child in head.children)


def _main_clause(words: Words, stock: Stock, verb_tag: str) -> tuple[Word, Words]:
    """Choose a clause that can stand alone, and return its head and its words."""
    heads = [
        word
        for word in words
        if word.relation in ("root", "conj", "ccomp")
        and (verb := _finite(word))
        and verb.has(verb_tag)
        and not any(child.lemma == "да" or child.has("Pi|Ti") for child in word.children)
    ]
    head = stock.pick(heads)
    apart = [
        child
        for child in head.dependents("parataxis", "conj", "vocative")
        if child.relation != "conj" or child.dependents(*_SUBJECT) or not _finite(child)
    ]
    return head, trimmed(without(within(words, head), *apart))


def _change_person(head: Word, person: str, stock: Stock) -> None:
    """Inflect a clause, and the clauses under it that share its subject."""
    if not (verb := _finite(head)):
        raise Unsuitable
    old = verb.tag[-2:]
    # A participle or a predicative would have to change its number too.
    require(verb is head or old[1] == person[1])
    stock.inflect(verb, verb.tag[:-2] + person)
    for child in head.dependents(*_CLAUSAL):
        other = _finite(child)
        if other and other.tag.endswith(old) and not child.dependents(*_SUBJECT):
            _change_person(child, person, stock)


def _predicate(words: Words, stock: Stock, verb_tag: str, person: str) -> tuple[Word, Words]:
    """Return a clause in another person, without its subject."""
    head, clause = _main_clause(words, stock, verb_tag)
    subjects = head.dependents(*_SUBJECT)
    require(all(map(stock.is_person, subjects)) and not head.has("V...c.{3}n|An|D"))
    require(not any(word.has("Pp...s2|Ppe-os2|Ppe-os1") for word in without(clause, *subjects)))
    clause = trimmed(without(clause, *subjects))
    require(
        head in clause and not any(word.tag == "punct" for word in clause[: clause.index(head)])
    )
    _change_person(head, person, stock)
    return head, clause


def _clitics(head: Word, clause: Words) -> Words:
    return [word for word in clause if word.head is head and word.has(_CLITIC)]


def _from_verb(head: Word, clause: Words) -> Words:
    """Return what follows the verb, without the verb's clitics."""
    require(head in clause)
    return without(clause[clause.index(head) + 1 :], *_clitics(head, clause))


def _negation(head: Word) -> Words:
    return [child for child in head.children if child.form == "не"]


def _yes_no_question(head: Word, clause: Words) -> Words:
    require(_finite(head) is head and not _negation(head))
    return [head, *phrase("ли/Ti"), *_clitics(head, clause), *_from_verb(head, clause)]


def _stressed_first(head: Word, clause: Words, subject: Words) -> Words:
    """A clitic cannot open a sentence, nor stay behind a verb that has a word before it."""
    clitics = _clitics(head, clause)
    if clause[:1] == [head] and subject:
        return [*subject, *clitics, *without(clause, *clitics)]
    require(subject or (clause and not clause[0].has(f"{_CLITIC}|Vx..f-r")))
    return subject + clause


def second_person_past(words: Words, stock: Stock) -> Words:
    """`Той взе ключа.` becomes `Ти взе ключа.`, `Ти ли взе ключа?` or `Взе ли ключа?`."""
    head, clause = _predicate(words, stock, "V...f-[omt][13]s", "2s")
    you, kind = phrase(_PRONOUNS["2s"]), stock.random.random()
    if kind < 0.15:
        return as_sentence(_yes_no_question(head, clause), "?")
    if kind < 0.55:
        after = phrase(stock.pick(("ли/Ti", "ли/Ti", *_QUESTION_WORDS)))
        if (verb := _finite(head)) and after[0].form != "ли":
            clause = [*_negation(head), *_clitics(head, clause), verb, *_from_verb(verb, clause)]
            you = you if stock.chance(0.7) else []
        opening = phrase(stock.pick(_BEFORE_QUESTION[:3]))
        return as_sentence(opening + _stressed_first(head, clause, you + after), "?")
    mark = "?" if kind < 0.65 else stock.pick("..!")
    opening = phrase(stock.pick(_BEFORE_QUESTION if mark == "?" else _BEFORE_STATEMENT))
    if stock.chance(0.25):
        you += phrase(stock.pick(_AFTER_SUBJECT))
    clause = _stressed_first(head, clause, you)
    # After any other word, `ти` next to its verb would be taken for the dative.
    require(not opening or opening[0].has("Cc") or not clause[1].has("V|Ppxta|Ppeta"))
    return as_sentence(opening + clause, mark)


def other_person(words: Words, stock: Stock) -> Words:
    """Put a clause in the present into the first or the second person."""
    person = stock.pick(("1s", "1s", "2s", "2p"))
    head, clause = _predicate(words, stock, "V...f-r[13]", person)
    subject = phrase(_PRONOUNS[person]) if stock.chance(0.3) else []
    return as_sentence(_stressed_first(head, clause, subject), stock.pick("...!?"))


def third_person_question(words: Words, stock: Stock) -> Words:
    """A question that names its subject stays in the third person."""
    head, clause = _main_clause(words, stock, "Vp..f-[om]3s")
    subject = within(clause, stock.pick(head.dependents("nsubj")))
    require(len(subject) < 4)
    verb, particle, *rest = _yes_no_question(head, without(clause, *subject))
    clitics = _clitics(head, rest)
    opening = [verb, particle, *clitics]
    if stock.chance(0.5):
        lead = stock.pick(("", "", "ти/Ppe-os2/аз знаеш/Vpiif-r2s/знам ли/Ti"))
        opening = [*phrase(f"{lead} {stock.pick(_QUESTION_WORDS)}"), *clitics, verb]
    return as_sentence([*opening, *subject, *without(rest, *clitics)], "?")


def _deed(words: Words, stock: Stock) -> Words:
    """Return a short clause in the aorist that starts with its verb."""
    head, clause = _main_clause(words, stock, "Vp..f-o3s")
    require(all(map(stock.is_person, head.dependents(*_SUBJECT))) and not _negation(head))
    clause = without(clause, *head.dependents(*_SUBJECT, *_CLAUSAL))
    said = [head, *_clitics(head, clause), *trimmed(_from_verb(head, clause))]
    require(len(said) < _LONGEST_PART)
    return said


def narrative(words: Words, stock: Stock) -> Words:
    """Without its subject, an aorist is still no command beside another one, or a past time."""
    first, ending = _deed(words, stock), phrase(stock.pick(_PAST_TIMES))
    require(first[0].form.endswith("и"))
    for _ in range(_TRIES if stock.chance(0.85) else 0):
        with suppress(Unsuitable):
            second = _deed(stock.tree(), stock)
            require(not second[0].form.endswith("и"))
            first, second = (first, second) if stock.chance(0.75) else (second, first)
            ending = phrase(stock.pick(("и/Cp", "и/Cp", ",/punct"))) + second
            break
    return as_sentence(first + ending, ".")


def impersonal(words: Words, stock: Stock) -> Words:
    """Make `Чете ми се.` from any imperfective verb, or put a place before a subjectless one."""
    verb = stock.pick([word for word in words if word.has("Vn.i|Vpi.f")])
    if verb.has("Vn"):
        require(verb.relation == "root" and not verb.dependents(*_SUBJECT, *_CLAUSAL, "aux", "obj"))
        opening = phrase(stock.pick(_SETTINGS))
        return as_sentence([*opening, *_clitics(verb, words), verb], ".")
    require(verb.lemma not in _STATES and stock.chance(0.1))
    verb.become(stock.form_of(verb.lemma, f"{verb.tag[:4]}f-r3s"), "Vniif-r3s")
    clitics = phrase(f"{stock.pick(_EXPERIENCERS)} се/Ppxta")
    said = [verb, *clitics] if stock.chance(0.6) else [*phrase("не/Tn"), *clitics, verb]
    return as_sentence(said, stock.pick(".!"))


def short_statement(words: Words, stock: Stock) -> Words:
    """Keep only a verb's subject, clitics and object."""
    head, clause = _main_clause(words, stock, "Vp..f-[rom]3")
    require(not _has_particle(head) and not head.dependents("ccomp", "xcomp"))
    subject = stock.pick([word for word in head.dependents("nsubj") if word.has("Nc..[dhf]|Np|H")])
    objects = [word for word in head.dependents("obj") if not word.has(_CLITIC)]
    verb = [*_negation(head), *_clitics(head, clause), head]
    owner = [word for word in words[words.index(subject) + 1 :][:1] if word.has("Ps.t")]
    return as_sentence([subject, *owner, *verb, *trimmed(within(clause, *objects))], ".")


def _condition(stock: Stock, person: str) -> Words:
    """Return a subordinate clause in the present from any sentence, or nothing."""
    for _ in range(_TRIES):
        words = stock.tree()
        for head in words:
            if head.relation == "advcl" and head.has("Vp..f-r"):
                clause = [word for word in within(words, head) if word.tag != "punct"]
                if len(clause) < _LONGEST_PART and clause[0].form in _CONDITIONS:
                    if not head.dependents(*_SUBJECT, "expl"):
                        _change_person(head, person, stock)
                    return clause
    return []


def _to_imperative(head: Word, clause: Words, person: str, stock: Stock) -> Words:
    """Return what follows the verb. Verbs that are joined to it become commands too."""
    require(head.has("Vp..f") and head.lemma not in _STATES and not head.dependents(*_SUBJECT[1:]))
    rest = without(_from_verb(head, clause), *head.dependents("nsubj", "parataxis", "discourse"))
    old = head.tag
    for child in head.dependents(*_CLAUSAL):
        if child.relation == "conj" and child.tag[4:] == old[4:] and not child.dependents("nsubj"):
            rest = without(rest, *(word for word in child.children if word.has("Tx")))
            require(not _negation(child))
            stock.inflect(child, f"{child.tag[:4]}z--{person}")
        elif child.relation == "conj" or not (verb := _finite(child)) or not verb.has("V...f-r"):
            rest = without(rest, child)
        elif verb.tag[-2:] == old[-2:] and not child.dependents(*_SUBJECT):
            _change_person(child, person, stock)
    stock.inflect(head, f"{old[:4]}z--{person}")
    return [word for word in rest if word.form != '"' and not word.has("Ti")]


def command(words: Words, stock: Stock) -> Words:
    """`Той иска да отвори прозореца.` becomes `Отвори прозореца.`, or a polite request."""
    heads = [w for w in words if w.has("Vp..f-r") and _has_particle(w)]
    head = stock.pick(heads or [w for w in words if w.has("Vp..f-o") and w.relation == "root"])
    clause, person = within(words, head), stock.pick(("2s", "2s", "2p"))
    # With a thing as its subject, the verb is seldom one that a person can be told to do.
    require(all(map(stock.is_person, head.dependents("nsubj"))) or head.dependents("obj"))
    require(not any(word.has("Pp...s2") for word in clause))
    clitics, rest = _clitics(head, clause), _to_imperative(head, clause, person, stock)
    require((rest or clitics) and (head.form.endswith(("и", "ете")) or stock.chance(0.4)))
    while rest and rest[-1].tag == "punct":
        del rest[-1]
    if not clitics and head.dependents("obj") and stock.chance(0.3):
        clitics = phrase(stock.pick(("ми/Ppetds1/аз", "ми/Ppetds1/аз", "си/Ppxtd/се")))
    comma, kind = phrase(",/punct"), stock.random.random()
    if head.has("Vpi") and stock.chance(0.5):
        said = [*phrase("не/Tn"), *clitics, head, *rest]
    elif kind < 0.1:
        said = [*phrase(stock.pick(_LEADING_COMMAND)), *clitics, head, *rest]
    else:
        said = [head, *clitics, *rest]
    if kind > 0.85:
        said = phrase(stock.pick(_BEFORE_COMMAND + _BEFORE_COMMAND[:1])) + said
    elif kind > 0.8:
        said += phrase(stock.pick(_AFTER_COMMAND))
    elif kind > 0.73 and person == "2s":
        said = phrase(f"{stock.pick(_FIRST_COMMANDS)} и/Cp") + said
    elif kind > 0.45 and (condition := _condition(stock, person)):
        leads = condition[0].form not in ("защото", "че") and stock.chance(0.45)
        said = condition + comma + said if leads else said + comma + condition
    return as_sentence(said, stock.pick((".", ".", ".", "!", "")))


def address(words: Words, stock: Stock) -> Words:
    """Add a vocative to a command, a question or a statement."""
    said = stock.pick((command, second_person_past, other_person, other_person))(words, stock)
    mark = said.pop().form if said[-1].tag == "punct" else ""
    if not said[0].has("Np|H"):
        said[0].form = said[0].form.lower()
    person = stock.pick(stock.pick((stock.given_names, stock.titles, stock.titles, stock.nouns)))
    form, tag = person.form, person.tag
    # Today a name in address often keeps its plain form, and one in -о has no other.
    if not person.has("Np") or not (form.endswith(("о", "и")) or stock.chance(0.25)):
        tag = f"{tag[:4]}-v"
        form = stock.form_of(person.lemma, tag)
        form = form.capitalize() if person.has("Np") else form
    called, comma = [Word(form, tag, person.lemma)], phrase(",/punct")
    return as_sentence(called + comma + said if stock.chance(0.6) else said + comma + called, mark)
