"""Word-sense accuracy with no tags, induced classes, predicted tags and both."""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from clusters_tasks import FEATURE_SETS, GAINS, Annotator, gain, print_table, with_interval
from numpy.typing import NDArray
from sklearn.feature_extraction import DictVectorizer
from sklearn.metrics.pairwise import cosine_similarity
from sklearn.model_selection import GroupKFold
from sklearn.svm import SVC

from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.formats.files import read_lines

BASELINE = "commonest sense"
FOLDS = 5
WINDOW = 2
# Lemmas would need tags, so a word's first letters stand in for its lemma.
STEM = 5
# Not tuned, because the sample has no part to spare. Most words' uses are then separable.
PENALTY = 10.0

Kernel = NDArray[np.float64]


class Use(NamedTuple):
    sense: str
    position: int
    words: tuple[str, ...]


def read_uses(path: Path) -> dict[str, list[Use]]:
    uses = defaultdict(list)
    for line in list(read_lines(path))[1:]:
        word, sense, position, tokens = line.split("\t")
        uses[word].append(Use(sense, int(position), tuple(tokens.split(" "))))
    return uses


def near(items: Sequence[object], position: int) -> Iterator[str]:
    """Yield each item in the window, and each pair of them, with its offsets."""
    places = range(position - WINDOW, position + WINDOW + 1)
    single = [f"{i - position}={items[i] if 0 <= i < len(items) else ''}" for i in places]
    yield from single
    yield from map(" ".join, combinations(single, 2))


def kernel(features: Sequence[Sequence[str]]) -> Kernel:
    vectors = DictVectorizer().fit_transform([dict.fromkeys(row, 1) for row in features])
    return np.asarray(cosine_similarity(vectors))


def kernels(uses: list[Use], annotate: Annotator) -> dict[str, Kernel]:
    """Return for each feature set the sum of its kernels: topic, nearby words, classes and tags."""
    topic, local, by_class, by_tag = [], [], [], []
    for use in uses:
        tokens = annotate([use.words])
        assert tokens.labels and tokens.clusters
        stems = [word.lower()[:STEM] for word in use.words]
        topic.append(stems)
        local.append([*near(stems, use.position), use.words[use.position].lower()])
        by_class.append(list(near(tokens.clusters, use.position)))
        tags, upos, _ = zip(*tokens.labels, strict=True)
        by_tag.append([*near(tags, use.position), *near(upos, use.position)])
    words, class_kernel, tag_kernel = (
        kernel(topic) + kernel(local),
        kernel(by_class),
        kernel(by_tag),
    )
    return {
        name: words + classes * class_kernel + tags * tag_kernel
        for name, (classes, tags) in FEATURE_SETS.items()
    }


def count_right(uses: list[Use], by_set: dict[str, Kernel], seed: int) -> Counter[str]:
    """Cross-validate one word. Its uses in the same sentence stay in the same fold."""
    senses, sentences = np.array([use.sense for use in uses]), [" ".join(use.words) for use in uses]
    folds = GroupKFold(min(FOLDS, len(set(sentences))), shuffle=True, random_state=seed)
    right: Counter[str] = Counter()
    for train, test in folds.split(senses, groups=sentences):
        seen = Counter(senses[train])
        found = dict.fromkeys([BASELINE, *by_set], seen.most_common(1)[0][0])
        for name, gram in by_set.items() if len(seen) > 1 else ():
            model = SVC(C=PENALTY, kernel="precomputed")
            model.fit(gram[np.ix_(train, train)], senses[train])
            found[name] = model.predict(gram[np.ix_(test, train)])
        right.update({name: int(np.sum(senses[test] == guess)) for name, guess in found.items()})
    return right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    by_word = read_uses(arguments.data / "senses" / "lexical-sample.tsv.gz").values()
    annotate = Annotator()
    counts = [count_right(uses, kernels(uses, annotate), arguments.seed) for uses in by_word]
    # A tally counts gold and predicted units together. Resampling draws whole words.
    units = np.array([2 * len(uses) for uses in by_word])
    tallies = {
        name: Tally(np.array([right[name] for right in counts]), units)
        for name in (BASELINE, *FEATURE_SETS)
    }
    gains = {"no tags over the commonest sense": ("no tags", BASELINE), **GAINS}
    rows = [[name, with_interval(found)] for name, found in tallies.items()]
    rows += [[name, gain(tallies[ours], tallies[other])] for name, (ours, other) in gains.items()]
    print_table(["", "Accuracy"], rows)


if __name__ == "__main__":
    main()
