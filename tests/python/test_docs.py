"""The README and the manual say only what camc does.

A `cam` block must pass `camc check`. Any block whose first line is `# NAME.ext` is saved under that name for the rest
of its page. In a `console` block, each `$ camc ...` is run as if from the repository's root, and must print the lines
that follow it, where a line `...` stands for any lines.
"""
import gzip
import os
import re
import shutil
import subprocess
import unittest
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import camc
from installed import commands, options, output

PAGES = sorted([*camc.ROOT.glob("*.md"), *camc.ROOT.glob("docs/**/*.md")])
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:camc|\./run(?! (?:tests|sanitize|fuzz|bench|lint)\b)) (.*)", re.DOTALL)


@dataclass
class Block:
    language: str
    text: str
    line: int


def blocks(page: str) -> Iterator[Block]:
    for match in FENCE.finditer(page):
        text = "".join(line.removeprefix(match[1]) for line in match[3].splitlines(keepends=True))
        yield Block(match[2], text, page.count("\n", 0, match.start()) + 1)


def transcript(text: str) -> Iterator[tuple[str, str]]:
    """The arguments of each camc command in a console block, and the output shown for it."""
    for entry in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        if match := COMMAND.fullmatch(command):
            yield match[1], shown


def shows(shown: str, printed: str) -> bool:
    def lines(text: str) -> list[str]:
        return [line.rstrip() + "\n" for line in text.strip("\n").splitlines()]

    pattern = "".join("(?:.*\n)*?" if line.strip() == "..." else re.escape(line) for line in lines(shown))
    return re.fullmatch(pattern, "".join(lines(printed))) is not None


def anchors(page: Path) -> set[str]:
    text = FENCE.sub("", page.read_text())
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE) + re.findall(r'<a id="(.*?)">', text)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Docs(camc.TestCase):
    def stand_in_for_root(self, name: str) -> Path:
        """A folder where a page's commands find the examples, and can write without harm."""
        root = self.folder / name
        shutil.copytree(camc.ROOT / "examples", root / "examples")
        for entry in ("stdlib", "tests"):
            (root / entry).symlink_to(camc.ROOT / entry)
        return root

    def check_block(self, block: Block, root: Path) -> None:
        named = re.match(r"# ([\w/-]+\.\w+)\n", block.text)
        if named:
            (root / named[1]).parent.mkdir(parents=True, exist_ok=True)
            (root / named[1]).write_text(block.text)
        if block.language == "cam":
            done = camc.run("check", named[1] if named else "-", text=block.text, cwd=root)
            self.assertEqual(done.returncode, 0, done.stderr)
        if block.language == "console":
            for arguments, shown in transcript(block.text):
                self.check_command(arguments, shown, root)

    def check_command(self, arguments: str, shown: str, root: Path) -> None:
        printed = subprocess.run(["bash", "-c", f'"$CAMC" {arguments}'], cwd=root, stdin=subprocess.DEVNULL,
                                 env={**os.environ, "CAMC": str(camc.BINARY)}, stdout=subprocess.PIPE,
                                 stderr=subprocess.STDOUT, encoding="utf-8", timeout=camc.TIMEOUT).stdout
        self.assertTrue(shows(shown, printed), f"camc {arguments} printed:\n{printed}")

    def test_designs_and_transcripts(self) -> None:
        self.assertTrue(PAGES)
        for number, page in enumerate(PAGES):
            root = self.stand_in_for_root(str(number))
            for block in blocks(page.read_text()):
                with self.subTest(f"{page.relative_to(camc.ROOT)}:{block.line}"):
                    self.check_block(block, root)

    def test_links(self) -> None:
        for page in PAGES:
            prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
            for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)", prose):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists(), "no such file")
                    if anchor and target.suffix == ".md":
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_every_page(self) -> None:
        table = (camc.ROOT / "README.md").read_text().split("## Manual")[1]
        self.assertEqual([page.name for page in camc.ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in table], [])

    def test_the_architecture_names_every_folder_of_code(self) -> None:
        named = set(re.findall(r"`(\w+)`", (camc.ROOT / "docs/architecture.md").read_text()))
        folders = {source.parent.name for top in ("compiler", "runtime") for source in (camc.ROOT / top).rglob("*.h")}
        self.assertEqual(folders - named, set())

    @unittest.skipUnless(shutil.which("cmake"), "needs CMake")
    def test_the_man_page_has_an_entry_for_every_option(self) -> None:
        self.write("man.cmake", f'include("{camc.ROOT}/cmake/package/ManPage.cmake")\n'
                                f'camc_write_man_page("{camc.BINARY}" "{self.folder}/camc.1")\n')
        output("cmake", "-P", self.folder / "man.cmake")
        page = gzip.decompress((self.folder / "camc.1.gz").read_bytes()).decode().replace("\\-", "-")
        for command, section in zip(commands(), page.split("\n.SS ")[1:], strict=True):
            entries = set(re.findall(r"^\.B (?:-\w,)?(--[\w-]+)[ A-Z=/.]*$", section.split("\n.SH")[0], re.MULTILINE))
            self.assertEqual(entries, options(command) - {"--help"}, command)


class Transcripts(unittest.TestCase):
    def test_only_dots_skip_lines(self) -> None:
        self.assertTrue(shows("a\n...\nd\n", "a\nb\nc\nd\n"))
        self.assertTrue(shows("a\n...\nb\n", "a\nb\n"))
        self.assertFalse(shows("a\nd\n", "a\nb\nd\n"))
        self.assertFalse(shows("...\nb\n", "a\nb\nc\n"))
        self.assertFalse(shows("x = 1.5\n", "x = 105\n"))
