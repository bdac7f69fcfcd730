"""The sources are laid out as docs/architecture.md says. Folders are read from the tree; only the stages are listed."""
import graphlib
import re
import unittest
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import camc

STAGES = ["source", "model", "elaborate", "solve", "present", "lsp", "cli"]

# These can stand only outside any namespace. Each has a file to itself.
GLOBAL_BY_THE_STANDARD = re.compile(r'^(int main\(|void\* operator new\(|extern "C" )', re.MULTILINE)

SOURCES = {path.relative_to(camc.ROOT): path.read_text()
           for top in ("compiler", "runtime") for path in sorted((camc.ROOT / top).rglob("*"))
           if path.suffix in (".h", ".cpp")}
INCLUDES = [(path, Path(included)) for path, text in SOURCES.items()
            for included in re.findall(r'^#include ["<]((?:compiler|runtime)/.*)[">]', text, re.MULTILINE)]


def namespaces(text: str) -> list[str]:
    """The named namespaces that a file opens outside any other. It relies on clang-format's closing comments."""
    names = []
    depth = 0
    for match in re.finditer(r"^(?:inline )?namespace ?([\w: ]*?) ?\{$|^\}  // namespace", text, re.MULTILINE):
        if match[1] and depth == 0:
            names.append(match[1].replace("inline ", ""))
        depth += -1 if match[1] is None else 1
    return names


def cycle(includes: list[tuple[Path, Path]], group_of: Callable[[Path], Path]) -> list[str]:
    """A ring of groups of files that include one another, or an empty list."""
    needs = defaultdict(set)
    for path, included in includes:
        if group_of(path) != group_of(included):
            needs[str(group_of(path))].add(str(group_of(included)))
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        return list(reversed(error.args[1]))
    return []


def folder_of(path: Path) -> Path:
    return path.parent


class Layout(unittest.TestCase):
    def test_a_namespace_is_its_folder(self) -> None:
        self.assertTrue(SOURCES)
        for path, text in SOURCES.items():
            if GLOBAL_BY_THE_STANDARD.search(text):
                continue
            with self.subTest(str(path)):
                opened = {"::".join(name.split("::")[:2]) for name in namespaces(text) if name.startswith("camc")}
                self.assertEqual(opened, {f"camc::{path.parent.name}"})

    def test_a_file_of_the_project_is_included_by_its_whole_path(self) -> None:
        """The other tests would not see an include that is relative to its file."""
        names = {path.name for path in SOURCES}
        for path, text in SOURCES.items():
            for included in map(Path, re.findall(r'^#include "(.*)"', text, re.MULTILINE)):
                self.assertTrue(included in SOURCES or included.name not in names, f"{path} includes {included}")

    def test_folders_do_not_include_each_other(self) -> None:
        self.assertTrue(INCLUDES)
        self.assertEqual(cycle(INCLUDES, folder_of), [])

    def test_the_modules_of_the_elaborator_do_not_include_each_other(self) -> None:
        """Its recursion goes through state::Recursion. A module is a header with its source file."""
        inside = [(path, included) for path, included in INCLUDES if path.parts[1] == "elaborate"]
        self.assertTrue(inside)
        self.assertEqual(cycle(inside, lambda path: path.with_suffix("")), [])

    def test_the_runtime_knows_nothing_of_the_compiler(self) -> None:
        self.assertEqual([f"{path} includes {included}" for path, included in INCLUDES
                          if path.parts[0] == "runtime" and included.parts[0] == "compiler"], [])

    def test_a_stage_includes_only_earlier_ones(self) -> None:
        self.assertEqual({path.parts[1] for path in SOURCES if path.parts[0] == "compiler"}, set(STAGES))
        self.assertEqual([f"{path} includes {included}" for path, included in INCLUDES
                          if path.parts[0] == included.parts[0] == "compiler"
                          and STAGES.index(included.parts[1]) > STAGES.index(path.parts[1])], [])

    def test_every_file_of_the_library_is_in_a_subject(self) -> None:
        """The build embeds no others."""
        self.assertEqual(set(camc.ROOT.glob("stdlib/**/*.cam")), set(camc.ROOT.glob("stdlib/*/*.cam")))


class Helpers(unittest.TestCase):
    def test_a_cycle_is_found(self) -> None:
        chain = [(Path("a/x.cpp"), Path("b/y.h")), (Path("b/y.h"), Path("c/z.h")), (Path("c/z.cpp"), Path("c/z.h"))]
        self.assertEqual(cycle(chain, folder_of), [])
        self.assertEqual(set(cycle([*chain, (Path("c/z.cpp"), Path("a/w.h"))], folder_of)), {"a", "b", "c"})

    def test_only_outer_namespaces_are_listed(self) -> None:
        text = "namespace camc::a {\nnamespace b {\n}  // namespace b\nnamespace {\n}  // namespace\n}  // namespace\n"
        self.assertEqual(namespaces(text + "namespace camc::inline c {\n"), ["camc::a", "camc::c"])
