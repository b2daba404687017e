"""Opening a whole pipeline."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language

from .errors import BgtagError, InputError
from .serializable import BUNDLED_PIPELINE

_RULES = "bgtag_rules"
_RULES_PROFILE = ["bgtag_senter", "bgtag_lexicon", _RULES, "bgtag_lemmatizer"]


def load(model: str | Path = "default", **options: Any) -> Language:
    """Open the bundled pipeline, a pipeline's folder or an installed model package.

    `"rules"` is the bundled pipeline with rules in place of the statistical tagger.
    `options` go to `spacy.load`: `config`, `disable`, `exclude` and so on.
    """
    if model == "default":
        model = BUNDLED_PIPELINE
    elif model != "rules" and not (Path(model).exists() or spacy.util.is_package(str(model))):
        cause = "no such model; give 'default', 'rules', a folder or a model package"
        raise InputError(model, None, cause)
    try:
        return _rules_profile(**options) if model == "rules" else spacy.load(model, **options)
    except BgtagError:
        raise
    except Exception as error:  # spaCy reports a damaged folder with errors of many types
        cause = " ".join(str(error).split()) or type(error).__name__
        raise InputError(model, None, f"cannot load the model ({cause})") from error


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
