"""`bgtag_rules` in a pipeline, and the rules profile."""

import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_bgtag
from spacy_bgtag import BgtagError
from spacy_bgtag.components.rules import rules_of
from spacy_bgtag.doc import value_of
from spacy_bgtag.evaluation.rule_trials import gold_corpus, try_examples
from spacy_bgtag.formats.conllu import read_conllu
from spacy_bgtag.rules import Action
from spacy_bgtag.rules.audit import audit
from spacy_bgtag.rules.book import FORMAT
from spacy_bgtag.table import Tokens
from tests.toy_treebank import read_examples

TEXT = "Купихме два стола."
AGAINST_GRAMMAR = 'SELECT:mine Ncmsh IF (0 "<стола>") ;'


def blank(**config):
    nlp = spacy.blank("bg")
    lexicon = nlp.add_pipe("bgtag_lexicon")
    for tag in ("Ncmsh", "Ncmt"):
        lexicon.add_entry("стола", tag)
    return nlp, nlp.add_pipe("bgtag_rules", config=config)


@pytest.fixture(scope="module")
def profile():
    return spacy_bgtag.load("rules")


def test_the_grammar_narrows_and_leaves_a_trace():
    doc = blank()[0](TEXT)
    assert doc[2]._.bg_candidates == ("Ncmt",)
    assert doc[2]._.bg_trace == (("count-after-numeral", ("Ncmsh",)),)
    assert doc[2]._.bg_trace[0].rule == "count-after-numeral"
    assert (doc[3]._.bg_trace, doc[2].tag_) == ((), "")
    assert blank(grammar=False)[0](TEXT)[2]._.bg_candidates == ("Ncmsh", "Ncmt")


def test_every_rule_of_the_grammar_has_a_reason_and_passes_its_examples():
    nlp = spacy.blank("bg")
    nlp.add_pipe("bgtag_lexicon")
    rules = nlp.add_pipe("bgtag_rules").rules
    assert len(rules) >= 70
    assert [rule.name for rule in rules if not (rule.reason and rule.examples)] == []
    lexicon = nlp.get_pipe("bgtag_lexicon")
    assert [(r.name, fault.cause) for r in rules for fault in try_examples(nlp, lexicon, r)] == []


def test_rules_alone_look_words_up():
    nlp = spacy.blank("bg")
    nlp.add_pipe("bgtag_rules")
    assert [[t._.bg_candidates for t in doc] for doc in nlp.pipe(["", " "])] == [[], [("_SP",)]]
    assert nlp(TEXT)[2]._.bg_candidates == ("Ncmt",)


def test_a_context_ends_with_its_sentence():
    nlp, rules = blank(grammar=False)
    rules.add_rules("SELECT Ncmt IF (*-1 M*) ;")
    words = ["два", "стола"]
    for starts, tags in (([True, False], ("Ncmt",)), ([True, True], ("Ncmsh", "Ncmt"))):
        assert nlp(Doc(nlp.vocab, words, sent_starts=starts))[1]._.bg_candidates == tags


@pytest.mark.parametrize("model", ["default", "rules"])
@pytest.mark.parametrize(
    ("text", "before", "analysis"),
    [
        (AGAINST_GRAMMAR, False, "Ncmsh NOUN стол"),
        (AGAINST_GRAMMAR, True, "Ncmsh NOUN стол"),
        ('REMOVE:mine Ncmt IF (0 "стол") (-1 Mc*) ;', False, "Ncmsh NOUN стол"),
        ("CHANGE:mine Ncmt TO Ncmsh ;", True, "Ncmsh NOUN стол"),
        ('ASSIGN:mine I IF (0 "<стола>") ;', False, "I INTJ стола"),
    ],
)
def test_a_users_rule_wins_over_the_grammar_and_the_model(model, text, before, analysis):
    nlp = spacy_bgtag.load(model)
    for tag in ("Ncmsh", "Ncmt"):
        nlp.get_pipe("bgtag_lexicon").add_entry("стола", tag)
    assert nlp(TEXT)[2].tag_ == "Ncmt"
    rules_of(nlp).add_rules(text, before=before)
    token = nlp(TEXT)[2]
    assert f"{token.tag_} {token.pos_} {token.lemma_}" == analysis
    assert "Count" not in str(token.morph)
    assert token._.bg_trace[-1].rule == "mine"
    assert token._.bg_candidates == (token.tag_,)
    assert token._.bg_alternatives[:1] == ((token.tag_,) if model == "default" else ())


def test_what_binds(tmp_path):
    def allowed(grammar, own=""):
        nlp, rules = blank()
        (tmp_path / "grammar").write_text(grammar, "utf-8")
        rules.replace_grammar(tmp_path / "grammar")
        rules.add_rules(own)
        return value_of(nlp("стола")[0], "candidates").allowed

    assert allowed("SELECT SOFT Ncmt ;") == allowed("SELECT Ncmt ;") == ()
    assert allowed("SELECT HARD Ncmt ;") == ("Ncmt",)
    assert allowed("", "SELECT N* ;") == allowed("", "REMOVE V* ;") == ("Ncmsh", "Ncmt")
    assert allowed("", "SELECT V* ;") == allowed("", "REMOVE N* ;") == ()


def test_lemma_conditions_follow_new_entries():
    nlp, rules = blank(grammar=False)
    rules.add_rules('SELECT Ncmt IF (-1 "чифт") ;')
    assert len(nlp("чф. стола")[-1]._.bg_candidates) == 2
    nlp.get_pipe("bgtag_lexicon").add_entry("чф", "Ncmt", "Чифт")
    assert nlp("чф стола")[-1]._.bg_candidates == ("Ncmt",)


def test_reset():
    nlp, rules = blank()
    rules.add_rules(AGAINST_GRAMMAR)
    assert nlp(TEXT)[2]._.bg_candidates == ("Ncmsh",)
    rules.reset()
    assert nlp(TEXT)[2]._.bg_candidates == ("Ncmt",)


def test_rules_see_a_headline_as_the_lexicon_reads_it():
    nlp, rules = blank(grammar=False)
    rules.add_rules('SELECT Ncmt IF (-1 "<два>" + <lower>) ;')
    assert nlp("КУПИХМЕ ДВА СТОЛА")[2]._.bg_candidates == ("Ncmt",)


def test_a_faulty_text_adds_nothing():
    nlp, rules = blank()
    with pytest.raises(BgtagError, match="<rules 1>, line 2, column 8"):
        rules.add_rules(f"\ufeff{AGAINST_GRAMMAR}\r\nSELECT Ncmx ;")
    assert nlp(TEXT)[2]._.bg_candidates == ("Ncmt",)


def test_the_trace_survives_docbin_and_is_never_stale():
    nlp, _ = blank()
    doc = nlp(TEXT)
    trace = doc[2]._.bg_trace
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    (copy,) = DocBin(store_user_data=True).from_bytes(data).get_docs(nlp.vocab)
    assert copy[2]._.bg_trace == nlp(doc)[2]._.bg_trace == trace
    assert nlp.get_pipe("bgtag_rules")(copy)[2]._.bg_candidates == ("Ncmt",)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    assert doc[1]._.bg_trace == ()


def test_two_components_share_the_trace():
    nlp, _ = blank()
    nlp.add_pipe("bgtag_rules", "second", config={"grammar": False}).add_rules(AGAINST_GRAMMAR)
    assert nlp(TEXT)[2]._.bg_trace == (("count-after-numeral", ("Ncmsh",)), ("mine", ("Ncmt",)))


def test_rules_survive_storage(tmp_path):
    nlp, rules = blank(pick_tags=True)
    rules.add_rules(AGAINST_GRAMMAR)
    nlp(TEXT)
    nlp.to_disk(tmp_path)
    sourced = spacy.blank("bg")
    for name in nlp.pipe_names:
        sourced.add_pipe(name, source=nlp)
    from_bytes = blank(pick_tags=True)[0].from_bytes(nlp.to_bytes())
    for copy in (spacy.load(tmp_path), from_bytes, pickle.loads(pickle.dumps(nlp)), sourced):
        token = copy(TEXT)[2]
        assert (token.tag_, token.morph.get("Definite")) == ("Ncmsh", ["Def"])


def test_corrections_survive_storage(own_nlp, tmp_path):
    for tag in ("Ncmsh", "Ncmt"):
        own_nlp.get_pipe("bgtag_lexicon").add_entry("стола", tag)
    rules_of(own_nlp).add_rules("CHANGE Ncmt TO Ncmsh ;")
    own_nlp.to_disk(tmp_path)
    assert spacy_bgtag.load(tmp_path)(TEXT)[2].tag_ == "Ncmsh"
    own_nlp.remove_pipe("bgtag_corrector")
    assert own_nlp(TEXT)[2].tag_ == "Ncmsh"


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ([["mine", "after", "spacy_bgtag.BulTreeBank.v1", "SELECT"]], "mine, line 1, column 7"),
        ([["mine", "sideways", "spacy_bgtag.BulTreeBank.v1", ""]], "damaged rules file"),
        ([[1]], "damaged rules file"),
    ],
)
def test_damaged_stored_rules_are_refused(tmp_path, texts, cause):
    nlp, rules = blank()
    (tmp_path / "rules.zip").write_bytes(FORMAT.pack({"texts": texts}))
    with pytest.raises(BgtagError, match=f"rules.zip: {cause}"):
        rules.from_disk(tmp_path)
    assert nlp(TEXT)[2]._.bg_candidates == ("Ncmt",)


@pytest.mark.parametrize(
    ("factories", "remedy"),
    [
        (["bgtag_rules", "bgtag_lexicon"], "'bgtag_rules', after='bgtag_lexicon'"),
        (["bgtag_lexicon", "bgtag_tagger", "bgtag_rules"], "'bgtag_rules', before='bgtag_tagger'"),
        (["bgtag_lexicon", "bgtag_corrector"], "'bgtag_rules', after='bgtag_lexicon'"),
    ],
)
def test_the_wrong_order_says_what_to_do(factories, remedy):
    nlp = spacy.blank("bg")
    for factory in factories:
        nlp.add_pipe(factory)
    with pytest.raises(BgtagError, match=remedy):
        nlp(TEXT)


def test_training_sees_what_documents_get():
    nlp, rules = blank()
    words = [token.text for token in nlp(TEXT)]
    found = nlp.get_pipe("bgtag_lexicon").candidates.many(words)
    tokens = Tokens.of_sentences(words, found, [len(words)])
    rules.prepare_training(tokens)
    assert (
        list(tokens.candidates) == [value_of(token, "candidates") for token in nlp(TEXT)] != found
    )


def test_another_tagset_has_no_grammar_but_takes_rules(toy):
    nlp = spacy.blank("en")
    nlp.add_pipe("bgtag_lexicon")
    rules = nlp.add_pipe("bgtag_rules", config={"pick_tags": True})
    examples = read_examples(nlp, toy / "train.conllu")
    nlp.initialize(lambda: examples)
    assert rules.rules == []
    rules.add_rules("SELECT NN* IF (-1 DT OR JJ) ; SELECT VB* IF (-1C NN*) ;")
    tags = [token.tag_ for token in nlp("The plans run the old walk.")]
    assert tags == ["DT", "NNS", "VBP", "DT", "JJ", "NN", "."]


def test_scores():
    nlp, _ = blank(pick_tags=True)
    nlp.get_pipe("bgtag_lexicon").add_entry("два", "Mcmpi")
    examples = [
        Example.from_dict(nlp.make_doc("два стола"), {"tags": ["Mcmpi", tag]})
        for tag in ("Ncmt", "Ncmsh")
    ]
    scores = nlp.evaluate(examples)
    assert (scores["rules_resolved"], scores["rules_gold_lost"]) == (1, 0.25)
    assert scores["tag_acc"] == 0.75


def test_the_rules_profile_annotates_without_a_tagger(profile):
    assert "bgtag_tagger" not in profile.component_names
    doc = profile("Изминахме два  километра. Пътят е по-дълъг.")
    assert [sentence[0].text for sentence in doc.sents] == ["Изминахме", "Пътят"]
    assert [(t.tag_, t.pos_, t.lemma_) for t in doc[2:4]] == [
        ("_SP", "SPACE", " "),
        ("Ncmt", "NOUN", "километър"),
    ]
    assert doc[-2].morph.get("Degree") == ["Cmp"]


def test_the_rules_profile_in_memory_zones():
    nlp = spacy_bgtag.load("rules")
    for _ in range(2):
        with nlp.memory_zone():
            token = nlp("два километра")[1]
            assert (token.tag_, token.morph.get("Number")) == ("Ncmt", ["Count"])


def test_the_rules_profile_takes_options_and_can_be_stored(tmp_path):
    config = {"components": {"bgtag_lemmatizer": {"style": "treebank"}}}
    spacy_bgtag.load("rules", config=config, exclude="bgtag_senter").to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    assert nlp.pipe_names == ["bgtag_lexicon", "bgtag_rules", "bgtag_lemmatizer"]
    assert nlp("София")[0].lemma_ == "софия"


def test_the_grammar_and_the_profile_on_dev(profile, data):
    sentences = read_conllu(data / "ud" / "bg_btb-ud-dev.conllu")
    corpus = gold_corpus(profile.get_pipe("bgtag_lexicon"), sentences)
    result = audit(rules_of(profile).narrowing(), corpus)
    assert result.ambiguity_cut > 0.3
    assert result.gold_lost < 0.003
    result = audit(rules_of(profile).cascade(*Action), corpus)
    assert result.after.top_is_gold / result.tokens > 0.955
