"""The comparison that scripts/check-python runs, once that has fetched the files and built the example."""

import argparse
import ast
import io
import random
import subprocess
import sys
import sysconfig
import tokenize
import warnings
from dataclasses import dataclass
from pathlib import Path

MIN_PACKAGE_FILES: int = 1000
MIN_AGREEMENT: float = 0.99


@dataclass
class Tally:
    agreed: int = 0
    compared: int = 0
    refused: int = 0

    def add(self, label: str, ours: str | None, theirs: str | None) -> None:
        """An answer is None for a text that is refused."""
        self.compared += 1
        self.refused += theirs is None
        self.agreed += ours == theirs
        if ours != theirs:
            print(f"{label}: {ours or 'refused'}; CPython: {theirs or 'refused'}", flush=True)

    def __str__(self) -> str:
        return f"agrees on {self.agreed} of {self.compared}, of which {self.refused} are invalid"


def parsed(source: bytes) -> ast.Module | None:
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def counts(tree: ast.Module) -> str:
    nodes, kinds = list(ast.walk(tree)), (ast.stmt, ast.Call, ast.Name)
    statements, calls, names = (sum(isinstance(node, kind) for node in nodes) for kind in kinds)
    return f"{statements} statements, {calls} calls, {names} names"


def answer(example: str, file: Path) -> str | None:
    """The example's counts. It must give a reason if it refuses the file."""
    run = subprocess.run([example, "--count", file], capture_output=True, text=True, errors="replace")
    if run.returncode != 0 and (run.returncode != 1 or not run.stderr.startswith("error")):
        sys.exit(f"{file}: status {run.returncode}: {run.stderr}")
    return run.stdout.strip() if run.returncode == 0 else None


def damaged_copies(source: bytes, rounds: int, chance: random.Random) -> list[tuple[str, bytes]]:
    """Copies with a space in place of one token, and where that was. Ends of lines and indents count as tokens."""
    encoding, _ = tokenize.detect_encoding(io.BytesIO(source).readline)
    lines = io.StringIO(source.decode(encoding), newline=None).readlines()
    tokens = tokenize.generate_tokens(iter(lines).__next__)
    places = [(it.start, it.end) for it in tokens if it.string and it.type not in (tokenize.COMMENT, tokenize.NL)]
    copies = []
    for (first, start), (last, end) in chance.sample(places, min(rounds, len(places))):
        text = "".join([*lines[: first - 1], lines[first - 1][:start], " ", lines[last - 1][end:], *lines[last:]])
        copies.append((f"{first}:{start + 1}", text.encode(encoding)))
    return copies


def compare(title: str, files: list[Path], options: argparse.Namespace) -> bool:
    whole, damaged, chance, copy = Tally(), Tally(), random.Random(313), options.out / "copy.py"
    for file in files:
        source = file.read_bytes()
        tree = parsed(source)
        whole.add(str(file), answer(options.example, file), tree and counts(tree))
        for place, rest in damaged_copies(source, options.rounds, chance) if tree and options.rounds else []:
            copy.write_bytes(rest)
            ours, theirs = answer(options.example, copy) and "accepted", parsed(rest) and "accepted"
            damaged.add(f"{file} without the token at {place}", ours, theirs)
    print(f"{title}, {sum(file.stat().st_size for file in files) / 1e6:.0f} MB, whole: {whole}")
    print(f"{title}, with one token deleted: {damaged}", flush=True)
    return whole.agreed == whole.compared and damaged.agreed >= MIN_AGREEMENT * damaged.compared


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("out", type=Path)
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--example", required=True)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    library = Path(sysconfig.get_path("stdlib"))
    standard = sorted(file for file in library.rglob("*.py") if "site-packages" not in file.relative_to(library).parts)
    packages = sorted(file for file in (options.out / "packages").rglob("*") if file.suffix in (".py", ".pyi"))
    print(f"CPython {sys.version.split()[0]}")
    results = [compare("standard library", standard, options), compare("PyPI", packages, options)]
    return 0 if all(results) and len(packages) >= MIN_PACKAGE_FILES else 1


if __name__ == "__main__":
    sys.exit(main())
