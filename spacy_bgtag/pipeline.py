"""Opening a whole pipeline."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language

from .components import FeatureTagger, transformer_tagger
from .errors import BgtagError, InputError
from .serializable import BUNDLED_PIPELINE

PROFILES = ("default", "accurate", "rules")

_RULES = "bgtag_rules"
_RULES_PROFILE = ["bgtag_senter", "bgtag_lexicon", _RULES, "bgtag_lemmatizer"]


def load(model: str | Path = "default", **options: Any) -> Language:
    """Open the bundled pipeline, a pipeline's folder or an installed model package.

    `"accurate"` is the bundled pipeline with a transformer, and needs the extra `transformer`.
    `"rules"` is the bundled pipeline with rules in place of the statistical tagger.
    `options` go to `spacy.load`: `config`, `disable`, `exclude` and so on.
    """
    if model == "default":
        model = BUNDLED_PIPELINE
    elif model not in PROFILES and not (Path(model).exists() or spacy.util.is_package(str(model))):
        cause = "no such model; give 'default', 'accurate', 'rules', a folder or a model package"
        raise InputError(model, None, cause)
    try:
        if model == "rules":
            return _rules_profile(**options)
        nlp = _accurate_profile(**options) if model == "accurate" else spacy.load(model, **options)
        for _, pipe in nlp.pipeline:
            if isinstance(pipe, transformer_tagger.TransformerTagger):
                pipe.open()  # so that a missing base model shows before any text is read
        return nlp
    except BgtagError:
        raise
    except Exception as error:  # spaCy reports a damaged folder with errors of many types
        cause = " ".join(str(error).split()) or type(error).__name__
        raise InputError(model, None, f"cannot load the model ({cause})") from error


def add_transformer(nlp: Language) -> None:
    """Make the pipeline's tagger add the scores of the bundled transformer to its own."""
    name = FeatureTagger.factory
    if not nlp.has_pipe(name):
        raise BgtagError(f"the model has no {name} that the transformer could join")
    settings = {key: value for key, value in nlp.get_pipe_config(name).items() if key != "factory"}
    weights = nlp.get_pipe(name).to_bytes()  # type: ignore[attr-defined]
    tagger: Any = nlp.replace_pipe(name, transformer_tagger.FACTORY, config=settings)
    tagger.from_bytes(weights).open()


def _accurate_profile(*, config: dict[str, Any] | None = None, **options: Any) -> Language:
    overrides = spacy.util.dict_to_dot(config or {}, for_overrides=True)
    overrides[f"components.{FeatureTagger.factory}.factory"] = transformer_tagger.FACTORY
    nlp = spacy.load(BUNDLED_PIPELINE, config=overrides, **options)
    # The bundled scores describe the tagger alone.
    nlp.meta.update(name="bgtag_accurate", performance={})
    return nlp


def _rules_profile(
    *, config: dict[str, Any] | None = None, exclude: str | Iterable[str] = (), **options: Any
) -> Language:
    """The tagger's weights are never read, and the rules are those of this release."""
    settings = spacy.util.load_config(BUNDLED_PIPELINE / "config.cfg")
    components = settings["components"] | {_RULES: {"factory": _RULES, "pick_tags": True}}
    settings["nlp"]["pipeline"] = list(_RULES_PROFILE)
    settings["components"] = {name: components[name] for name in _RULES_PROFILE}
    settings["initialize"]["components"] = {}
    settings["training"]["score_weights"] = {"tag_acc": 0.8, "pos_acc": 0.2}
    overrides = spacy.util.dict_to_dot(config or {}, for_overrides=True)
    settings = spacy.util.load_config_from_str(settings.to_str(interpolate=False), overrides)
    excluded = [exclude] if isinstance(exclude, str) else list(exclude)
    # The bundled scores describe the tagger.
    meta = spacy.util.get_model_meta(BUNDLED_PIPELINE) | {"name": "bgtag_rules", "performance": {}}
    nlp = spacy.util.load_model_from_config(settings, meta=meta, exclude=excluded, **options)
    skipped = [*excluded, _RULES, "config.cfg", "meta.json"]
    return nlp.from_disk(BUNDLED_PIPELINE, exclude=skipped)
