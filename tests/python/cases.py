"""Runs .cam file tests: cases.py FILE_OR_FOLDER...

A case says in its comments what must happen. Files whose names start with `_` are not cases.

  # expect: a.b = 34.44 deg               a number, [list], inf, true or false; to 1e-6, or add `within 2 %`
  # expect shown: a.b = 9.549297 rpm      the number and the unit as displayed
  # expect name: a.b = titanium           the text, instance or row that was picked
  # expect absent: a.b                    there is no such value
  # expect proved: a.b                    JSON says "proved": true of it; or `unproved`, for false
  # expect check: fails WORDS             a check with these words in its instance or label; or `holds`, `unchecked`
  # expect error: WORDS                   an error on this line
  # expect code: NAME                     a diagnostic of this name on this line
  # expect message: WORDS                 a diagnostic on any line
  # expect diagnostics: 0                 how many diagnostics there are in all
  # expect csv: a,b,c                     the next row of `camc sweep`
  # expect exit: 3                        otherwise 2 after an expected error, 1 after a failed check, or 0
  # args: --set 'a=1'                     more arguments for camc

WORDS are separated by commas. All must be in the message or its notes, in any letter case; `a|b` takes either.
One line may hold several expectations.

A case that expects a value says where the value comes from, on a line that starts with `# Source:`. That is a paper,
a closed form or another program, and never camc's own output.
"""
import csv
import math
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import camc
from si import size_of

TOLERANCE = 1e-6
EXPECTATION = re.compile(r"# expect ?(\w*): (.*?)\s*(?=# expect ?\w*: |$)")
QUANTITY = re.compile(r"(?P<path>\S+) = (?P<number>\[.*\]|\S+)(?: (?!within )(?P<unit>\S+))?"
                      r"(?: within (?P<percent>\S+) %)?")
VERDICTS = {"holds": True, "fails": False, "unchecked": None}


@dataclass
class Expectation:
    kind: str
    text: str
    line: int


@dataclass
class Quantity:
    path: str
    number: Any
    unit: str
    tolerance: float


def read_number(text: str) -> Any:
    if text.startswith("["):
        return [read_number(item.strip()) for item in text[1:-1].split(",") if item.strip()]
    return text == "true" if text in ("true", "false") else float(text)


def read_quantity(text: str) -> Quantity:
    match = QUANTITY.fullmatch(text)
    if not match:
        raise ValueError("write `name = number unit`")
    tolerance = float(match["percent"]) / 100 if match["percent"] else TOLERANCE
    return Quantity(match["path"], read_number(match["number"]), match["unit"] or "", tolerance)


def agrees(got: Any, wanted: Any, tolerance: float, scale: float = 1) -> bool:
    if isinstance(wanted, list):
        return (isinstance(got, list) and len(got) == len(wanted)
                and all(agrees(g, w, tolerance, scale) for g, w in zip(got, wanted)))
    if got is None or isinstance(got, list):
        return False
    if isinstance(wanted, bool) or math.isinf(wanted):
        return float(got) == float(wanted)
    return bool(abs(float(got) - wanted * scale) <= (tolerance * abs(wanted * scale) if wanted else 1e-12))


def has_words(text: str, words: str) -> bool:
    choices = [word.split("|") for word in words.casefold().split(",")]
    return all(any(choice.strip() in text.casefold() for choice in word) for word in choices)


# Each judge gives what it saw instead, or nothing if the expectation is met.

def judge_value(solution: camc.Solution, expected: Expectation) -> str | None:
    wanted = read_quantity(expected.text)
    got = solution.values.get(wanted.path, {}).get("si")
    return None if agrees(got, wanted.number, wanted.tolerance, size_of(wanted.unit)) else f"{got} in SI"


def judge_shown(solution: camc.Solution, expected: Expectation) -> str | None:
    wanted = read_quantity(expected.text)
    got = solution.values.get(wanted.path, {})
    met = got.get("unit") == wanted.unit and agrees(got.get("value"), wanted.number, wanted.tolerance)
    return None if met else f"{got.get('value')} {got.get('unit')}"


def judge_name(solution: camc.Solution, expected: Expectation) -> str | None:
    path, name = expected.text.split(" = ")
    got = solution.values.get(path, {}).get("value")
    return None if got == name else str(got)


def judge_absent(solution: camc.Solution, expected: Expectation) -> str | None:
    return str(solution.values[expected.text]) if expected.text in solution.values else None


def judge_proof(solution: camc.Solution, expected: Expectation) -> str | None:
    got = solution.values.get(expected.text, {})
    return None if got.get("proved") is (expected.kind == "proved") else str(got)


def judge_check(solution: camc.Solution, expected: Expectation) -> str | None:
    verdict, words = expected.text.split(" ", 1)
    met = any(c["passed"] is VERDICTS[verdict] and has_words(f"{c['instance']} {c['label']}", words)
              for c in solution.checks)
    return None if met else str([(c["instance"], c["label"], c["passed"]) for c in solution.checks])


def on_line(solution: camc.Solution, expected: Expectation) -> list[dict[str, Any]]:
    return [d for d in solution.diagnostics if d.get("line") == expected.line]


def listing(solution: camc.Solution) -> str:
    return " | ".join(f"{d.get('line')}: [{d['code']}] {camc.wording(d)}" for d in solution.diagnostics) or "none"


def judge_error(solution: camc.Solution, expected: Expectation) -> str | None:
    errors = [d for d in on_line(solution, expected) if d["severity"] == "error"]
    return None if any(has_words(camc.wording(d), expected.text) for d in errors) else listing(solution)


def judge_code(solution: camc.Solution, expected: Expectation) -> str | None:
    return None if any(d["code"] == expected.text for d in on_line(solution, expected)) else listing(solution)


def judge_message(solution: camc.Solution, expected: Expectation) -> str | None:
    return None if any(has_words(camc.wording(d), expected.text) for d in solution.diagnostics) else listing(solution)


def judge_count(solution: camc.Solution, expected: Expectation) -> str | None:
    return None if len(solution.diagnostics) == int(expected.text) else listing(solution)


JUDGES: dict[str, Callable[[camc.Solution, Expectation], str | None]] = {
    "": judge_value, "shown": judge_shown, "absent": judge_absent, "check": judge_check, "error": judge_error,
    "code": judge_code, "message": judge_message, "diagnostics": judge_count, "proved": judge_proof,
    "unproved": judge_proof, "name": judge_name,
}


def implied_exit(solution: camc.Solution, expected: Expectation) -> int:
    if expected.kind == "code":
        warned = any(d["code"] == expected.text and d["severity"] != "error" for d in solution.diagnostics)
        return 0 if warned else 2
    if expected.kind == "check":
        return 1 if expected.text.startswith("fails") else 0
    return 2 if expected.kind == "error" else 0


def solve_faults(path: Path, args: list[str], expectations: list[Expectation], status: int | None) -> Iterator[str]:
    solution = camc.solve_file(path, *args)
    if status is None:
        status = max(implied_exit(solution, e) for e in expectations)
    if solution.exit != status:
        yield f"{path}: exit {solution.exit}, expected {status}; diagnostics: {listing(solution)}"
    for expected in expectations:
        try:
            seen = JUDGES[expected.kind](solution, expected)
        except (KeyError, ValueError) as fault:
            seen = f"a badly written expectation ({fault})"
        if seen is not None:
            yield f"{path}:{expected.line}: expected {expected.kind or 'value'} {expected.text}; got {seen}"


def same_cell(got: str, wanted: str) -> bool:
    try:
        return agrees(float(got), float(wanted), TOLERANCE)
    except ValueError:
        return got == wanted


def sweep_faults(path: Path, args: list[str], expectations: list[Expectation], status: int | None) -> Iterator[str]:
    if any(e.kind != "csv" for e in expectations):
        yield f"{path}: a case with `expect csv` can only add `expect exit`"
    done = camc.run("sweep", path, *args)
    if done.returncode != (status or 0):
        yield f"{path}: exit {done.returncode}, expected {status or 0}; {done.stderr.strip()}"
    rows = list(csv.reader(done.stdout.splitlines()))
    if len(rows) != len(expectations):
        yield f"{path}: {len(rows)} rows, expected {len(expectations)}"
    for row, expected in zip(rows, expectations):
        cells = next(csv.reader([expected.text]))
        if len(row) != len(cells) or not all(map(same_cell, row, cells)):
            yield f"{path}:{expected.line}: expected the row {expected.text}; got {','.join(row)}"


def read_lines(path: Path) -> list[str]:
    content = path.read_bytes()
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return re.split(r"\r\n|\r|\n", content.decode(encoding, errors="replace"))


def faults(path: Path, default_exit: int | None = None) -> list[str]:
    """How camc fails a case. With `default_exit`, the file need not expect anything."""
    lines = read_lines(path)
    found = [Expectation(kind, text, number)
             for number, line in enumerate(lines, 1) for kind, text in EXPECTATION.findall(line)]
    if not found and default_exit is None:
        return [f"{path}: the case expects nothing"]
    args = [arg for line in lines if line.startswith("# args:") for arg in shlex.split(line.removeprefix("# args:"))]
    status = next((int(e.text) for e in found if e.kind == "exit"), default_exit)
    expectations = [e for e in found if e.kind != "exit"]
    judge = sweep_faults if any(e.kind == "csv" for e in expectations) else solve_faults
    try:
        return list(judge(path, args, expectations, status))
    except (AssertionError, subprocess.TimeoutExpired) as fault:
        return [f"{path}: {fault}"]


def main() -> None:
    places = [Path(arg).resolve() for arg in sys.argv[1:]]
    cases = [case for p in places for case in ([p] if p.is_file() else sorted(p.rglob("[!_]*.cam")))]
    if not cases:
        sys.exit(__doc__)
    failures = [found for case in cases if (found := faults(case))]
    for found in failures:
        print("\n".join(found))
    print(f"{len(cases) - len(failures)} passed, {len(failures)} failed")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
