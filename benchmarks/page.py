"""Writes docs/benchmarks.md and its plot from the stored results, measuring nothing."""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path
from string import Template

import plot
import records
from records import Record

from spacy_bgtag.evaluation.render import GROUP_TITLES, TITLES
from spacy_bgtag.formats.files import write_whole

PAGE = records.ROOT / "docs" / "benchmarks.md"
PLOT = PAGE.with_suffix(".svg")

_HERE = Path(__file__).parent
_TAGS = ("xpos", "upos", "features", "lemmas")


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---", *["---:"] * (len(head) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cells(figures: Record, names: Iterable[str]) -> list[str]:
    return ["" if figures.get(name) is None else f"{figures[name]:.2f}" for name in names]


def _gain(found: Record) -> list[str]:
    bounds = "{:+.2f} to {:+.2f}".format(*found["interval"])
    p = "< 0.001" if found["p"] < 0.001 else f"{found['p']:.3f}"
    return [f"{found['difference']:+.2f} ({bounds})", p]


def _accuracy_table(results: Record, published: Record, mode: str, names: Sequence[str]) -> str:
    """The published figures are for the test split, so they stand beside no other."""
    systems = dict(results["systems"])
    if results["split"] == "test":
        for name, system in published["systems"].items():
            systems[f"*{name}, published for {system['release']}*"] = system
    rows = ([name, *_cells(found[mode], names)] for name, found in systems.items() if mode in found)
    return table(["System", *(TITLES[name] for name in names)], rows)


def _cost_table(results: Record) -> str:
    if not results["rounds"]:
        return "Not measured: the stored run had no timed rounds."
    systems = results["systems"]
    faster_peer = max(found["cost"]["speed"] for found in systems.values() if found["is_peer"])
    rows = (
        [
            name,
            f"{cost['speed']:,.0f}",
            "{:,.0f} to {:,.0f}".format(*cost["speed_range"]),
            f"{(ratio := cost['speed'] / faster_peer):.{1 if ratio >= 1 else 2}f}",
            f"{cost['load_seconds']:.2f}",
            *(f"{cost[key]:,.0f}" for key in ("loaded_megabytes", "used_megabytes")),
        ]
        for name, cost in ((name, found["cost"]) for name, found in systems.items())
    )
    head = ["System", "Words/s", "Range", "× faster peer", "Load, s", "MB loaded", "MB after use"]
    runs, words = results["rounds"], results["timed_words"]
    return f"{table(head, rows)}\n\nMedians of {runs} runs over {words:,} words."


def _gain_table(results: Record) -> str:
    systems = results["systems"].items()
    rows = ([name, *_gain(found["lead"])] for name, found in systems if "lead" in found)
    return table(["System", "Lead of spacy-bgtag (95% interval)", "p"], rows)


def _group_table(report: Record) -> str:
    rows = (
        [GROUP_TITLES[name], f"{group['words']:,}", *_cells(group, ("tags", "lemmas"))]
        for name, group in report["groups"].items()
    )
    return table(["Kind of word", "Words", "XPOS", "Lemmas"], rows)


def _tagset_table(report: Record) -> str:
    rows = (
        [f"`{name}`", str(view["distinct"]), *_cells(view, ("tags", "sentence_accuracy"))]
        for name, view in report["tagsets"].items()
        if name != "full"
    )
    return table(["Reduced tagset", "Distinct tags", "Words", "Whole sentences"], rows)


def _confusion_table(report: Record) -> str:
    rows = (
        [f"`{pair['gold']}`", f"`{pair['predicted']}`", str(pair["count"]), f"{pair['share']:.1f}"]
        for pair in report["errors"]["confusions"]
    )
    return table(["Gold", "Predicted", "Errors", "Share, %"], rows)


def _calibration_table(report: Record) -> str:
    rows = (
        [
            f"{row['from']} to {row['to']}",
            f"{row['words']:,}",
            *_cells(row, ("confidence", "accuracy")),
        ]
        for row in report["confidence"]["bins"]
    )
    return table(["Confidence, %", "Words", "Mean confidence", "Right"], rows)


def _published() -> Record:
    return records.load(_HERE / "published.json")


def ablation_table(ablation: Record) -> str:
    names, published = ("xpos", "sentence_accuracy"), _published()["ablation"]
    rows = (
        [
            title,
            *_cells(row, names),
            *(["reference", ""] if title == ablation["reference"] else _gain(row["gain"])),
            *(cell and f"*{cell}*" for cell in _cells(published.get(title, {}), names)),
        ]
        for title, row in ablation["rows"].items()
    )
    measured = ["XPOS", "Whole sentences", "XPOS gain (95% interval)", "p"]
    return table(["Setting", *measured, "*Published: words*", "*Published: sentences*"], rows)


def _with_interval(score: Record) -> str:
    return "{:.1f} ({:.1f} to {:.1f})".format(score["percent"], *score["interval"])


def genre_table(genres: Record) -> str:
    """Each genre has a row for each model."""
    models = genres["models"]
    scores = {
        f"{genre}, `{name}`": by_genre[genre]
        for genre in next(iter(models.values()))
        for name, by_genre in models.items()
    }
    rows = (
        [
            title,
            f"{found['size']:,}",
            f"{found['tokens']['percent']:.1f}",
            *(_with_interval(found[name]) for name in ("xpos", "letter", "lemmas")),
        ]
        for title, found in scores.items()
    )
    return table(["Genre and profile", "Tokens", "Found", "XPOS", "Word class", "Lemmas"], rows)


def summary(results: Record) -> dict[str, str]:
    """The tables that set the systems side by side."""
    published = _published()
    return {
        "gold_table": _accuracy_table(results, published, "gold", (*_TAGS, "sentence_accuracy")),
        "raw_table": _accuracy_table(results, published, "raw", ("tokens", "sentences", *_TAGS)),
        "cost_table": _cost_table(results),
    }


def markdown(results: Record, ablation: Record) -> str:
    report = results["report"]
    confidence = report["confidence"]
    genres = records.load(records.RESULTS / "genres.json")
    return Template((_HERE / "page_template.md").read_text("utf-8")).substitute(
        summary(results),
        **{key: results[key] for key in ("machine", "split", "rounds")},
        **{f"ablation_{key}": ablation[key] for key in ("split", "epochs", "seed")},
        line_limit=f" --lines {results['lines']}" if results["lines"] else "",
        words=f"{report['words']:,}",
        plot=f"![XPOS accuracy against speed]({PLOT.name})\n\n" if results["rounds"] else "",
        xpos_interval="{:.2f} to {:.2f}".format(*report["intervals"]["xpos"]),
        gain_table=_gain_table(results),
        genre_table=genre_table(genres),
        genre_models=" ".join(genres["models"]),
        group_table=_group_table(report),
        tagset_table=_tagset_table(report),
        error_count=report["errors"]["count"],
        lemma_right=f"{report['errors']['lemma_right']:.1f}",
        confusion_table=_confusion_table(report),
        calibration_error=f"{confidence['calibration_error']:.2f}",
        alternatives_recall=f"{confidence['alternatives_recall']:.2f}",
        alternatives_per_word=f"{confidence['alternatives_per_word']:.3f}",
        calibration_table=_calibration_table(report),
        ablation_table=ablation_table(ablation),
    )


def plotted(results: Record) -> tuple[list[plot.Point], dict[str, float]]:
    points = [
        plot.Point(name, found["cost"]["speed"], found["gold"]["xpos"], found["is_peer"])
        for name, found in results["systems"].items()
        if "cost" in found
    ]
    systems = _published()["systems"] if results["split"] == "test" else {}
    return points, {name: row["gold"]["xpos"] for name, row in systems.items() if "gold" in row}


def stored() -> tuple[Record, Record]:
    return (
        records.load(records.RESULTS / "compare.json"),
        records.load(records.RESULTS / "ablation.json"),
    )


def write() -> None:
    results, ablation = stored()
    contents = {PAGE: markdown(results, ablation).encode()}
    if results["rounds"]:
        contents[PLOT] = plot.draw(*plotted(results))
    else:
        PLOT.unlink(missing_ok=True)
    for path, content in contents.items():
        with write_whole(path) as stream:
            stream.write(content)


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    write()
