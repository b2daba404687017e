"""Write the text of the genre sample, so that training can leave it out."""

import argparse
from pathlib import Path

from genre_labels import read_sample


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds genres/")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    lines = (line.text for genre in read_sample(arguments.data).values() for line in genre)
    arguments.output.write_text("".join(f"{line}\n" for line in lines), "utf-8")


if __name__ == "__main__":
    main()
