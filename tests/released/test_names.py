"""Every name that the README and the docs of release 0.1.0 showed."""

import pytest
import spacy
import typer

from spacy_bgtag import BgtagError, BulTreeBank, CrfFeatures, Tagset, load, tagsets
from spacy_bgtag.cli import app
from spacy_bgtag.evaluation import score, text_of
from spacy_bgtag.formats.conllu import read_conllu
from spacy_bgtag.segmenter import WordModel, learn
from spacy_bgtag.tagset import Role
from tests import toy_text
from tests.released.store import FOLDER

TEXT = "Тя купи два дивана."
CHANGE = 'CHANGE:mine Ncmt TO Ncmsh IF (0 "<дивана>") ;'
ADD_ONS = "--lexicon --encoding"
FLAGS = {
    "tag": "--output -o --input-format --format --gzip --text-field --model --lemmas --tagset "
    f"--confidence --keep-tags --split-words --rules --jobs -j --scheduler {ADD_ONS}",
    "evaluate": f"--model --raw --json --rules --tagset --against --top {ADD_ONS}",
    "explain": "",
    "segment": f"--model --save --statistics --gold --json --ignore-spaces --output -o {ADD_ONS}",
    "lexicon build": "--output -o --treebank --hunspell --tagged --tagset --encoding",
    "lexicon lookup": f"--model --lemmas {ADD_ONS}",
    "rules trace": f"--model --rules --grammar {ADD_ONS}",
    "rules test": f"--model --grammar {ADD_ONS}",
    "rules audit": f"--model --rules --grammar --examples --json {ADD_ONS}",
    "rules learn": "--output -o --model --start --min-gain --max-rules --rules --grammar "
    + ADD_ONS,
    "rules grammar": "--model",
    "clusters train": "--output -o --weight --set --seed --lang --model --tokenized --jobs -j "
    "--scheduler --encoding --quiet -q",
    "clusters show": "--class --html --limit --model",
    "clusters evaluate": "--model --xpos --json --encoding",
    "clusters export": "--model --output -o",
    "clusters import": "--output -o --bits --encoding",
}
SETTINGS = {
    "bgtag_senter": {},
    "bgtag_lexicon": {"assign_unambiguous": True},
    "bgtag_rules": {"grammar": False, "pick_tags": True},
    "bgtag_clusters": {"path": str(FOLDER / "classes")},
    "bgtag_tagger": {
        "search": "left-to-right",
        "beam": 2,
        "keep_tags": True,
        "alternatives_factor": 10.0,
        "rule_features": True,
        "rule_constraints": False,
        "learn_rate": 0.01,
        "lexicon_dropout": 0.1,
        "model": {
            "@architectures": "spacy_bgtag.FeatureTagger.v1",
            "templates": ["form[0]"],
            "width": 16,
            "min_count": 1,
            "max_features": 10,
            "temperature": 1.0,
        },
    },
    "bgtag_corrector": {},
    "bgtag_lemmatizer": {"style": "treebank"},
}


@pytest.mark.parametrize("name", FLAGS)
def test_commands_and_flags(name):
    command = typer.main.get_command(app)
    for word in name.split():
        command = command.commands[word]
    assert set(FLAGS[name].split()) <= {flag for option in command.params for flag in option.opts}


def test_factories_settings_and_extensions():
    tokenizer = {
        "@tokenizers": "spacy_bgtag.Tokenizer.v1",
        "abbreviations": ["изтк.", "рег?"],
        "split_words": True,
    }
    nlp = spacy.blank("bg", config={"nlp": {"tokenizer": tokenizer}})
    for name, settings in SETTINGS.items():
        nlp.add_pipe(name, config=settings)
    assert [token.text for token in nlp("изтк. #новагодина")] == ["изтк.", "#", "нова", "година"]
    house = nlp("къщата")[0]
    assert (house.tag_, house.pos_, house.lemma_) == ("Ncfsd", "NOUN", "къща")
    assert house._.bg_candidates == house._.bg_alternatives == ("Ncfsd",)
    assert (house._.bg_known, house._.bg_confidence, house._.bg_trace) == (True, 1, ())
    assert (house._.bg_token_class, type(house._.bg_cluster)) == ("word", int)
    features = CrfFeatures(nlp, ["form[0]", "cluster[-1]+cluster[0]"])(house.doc)
    assert features[0]["form[0]"] == "къщата"


def test_the_settings_of_initialize(tmp_path):
    (tmp_path / "empty.rules").write_text("")
    (tmp_path / "mine.rules").write_text("SELECT:mine Ncfsi ;")
    mine = [str(tmp_path / "mine.rules")]
    settings = {
        "bgtag_senter": {"raw": None},
        "bgtag_lexicon": {"path": None, "tagset": "spacy_bgtag.BulTreeBank.v1"},
        "bgtag_rules": {"grammar": str(tmp_path / "empty.rules"), "before": mine, "after": mine},
        "bgtag_clusters": {"path": str(FOLDER / "classes")},
    }
    nlp = spacy.blank("bg")
    for name in settings:
        nlp.add_pipe(name)
    nlp.config["initialize"]["components"] = settings
    nlp.initialize()
    assert [step.rule for step in nlp("къща")[0]._.bg_trace] == ["mine"]


def test_registered_names():
    embed = spacy.registry.architectures.get("spacy.MultiHashEmbed.v2")(8, ["SHAPE"], [10], False)
    build = spacy.registry.architectures.get("spacy_bgtag.FeatureEmbed.v1")
    assert build(embed=embed, width=8, attrs=["class"], rows=[5]).get_dim("nO") == 8
    assert tagsets.get("spacy_bgtag.BulTreeBank.v1") is BulTreeBank
    assert tagsets.get("spacy_bgtag.PlainTags.v1") is Tagset


@pytest.mark.parametrize("profile", ["default", "rules"])
def test_profiles_and_the_methods_of_their_components(profile, tmp_path):
    nlp = load(profile, config={"components.bgtag_lemmatizer.style": "plain"})
    lexicon, rules = nlp.get_pipe("bgtag_lexicon"), nlp.get_pipe("bgtag_rules")
    assert nlp(TEXT)[3]._.bg_trace[0].removed == ("Ncmsh",)
    (tmp_path / "words.tsv").write_text("тя\tPpe-os3f\tнея\n", "utf-8")
    lexicon.add_file(tmp_path / "words.tsv")
    lexicon.add_entry("купи", "Vpptf-o3s", "закупя")
    assert [token.lemma_ for token in nlp(TEXT)[:2]] == ["нея", "закупя"]

    (tmp_path / "mine.rules").write_text(CHANGE, "utf-8")
    rules.add_file(tmp_path / "mine.rules")
    rules.add_rules('REMOVE V* IF (-1 "<към>") ;', before=True)
    assert nlp(TEXT)[3].tag_ == "Ncmsh"
    assert nlp.has_pipe("bgtag_corrector") == (profile == "default")
    rules.reset()
    assert nlp(TEXT)[3].tag_ == "Ncmt"
    (tmp_path / "grammar.rules").write_text("SELECT:only Ncmsh ;")
    rules.replace_grammar(tmp_path / "grammar.rules")
    assert nlp(TEXT)[3]._.bg_trace[0].rule == "only"


def test_tagsets():
    tagset = BulTreeBank()
    with pytest.raises(BgtagError):
        tagset.validate("Ncmx")
    assert tagset.explain("Ncmt", "en") == spacy.explain("Ncmt") != tagset.explain("Ncmt", "bg")
    assert tagset.to_ud("Ncmt") == ("NOUN", "Gender=Masc|Number=Count")
    assert Tagset().role("NN", "NOUN") is Role.NOUN
    assert tagset.parts("Ncmt") and not Tagset().parts("NN")


def test_evaluation(toy):
    gold = list(read_conllu(toy / "dev.conllu"))
    assert score(gold, read_conllu(toy / "dev.conllu"))["xpos"] == 100
    assert text_of(gold).startswith("The ")


def test_the_segmenter():
    lines = [line.replace(" ", "") for line in toy_text.lines(50)]
    learned = learn(lines)
    assert isinstance(learned.model, WordModel) and len(learned.lines) == len(lines)
    assert learned.bits > 0 and learned.n_max > 0 and learned.threshold is not None
    assert learned.model.segment(lines[0]).replace(" ", "") == lines[0]
