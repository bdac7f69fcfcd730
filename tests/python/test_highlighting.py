"""The editors' syntax files know the grammar's keywords, and Neovim colours a design as it should."""
import json
import re
import shutil
import subprocess
import unittest

import camc

GRAMMAR = camc.ROOT / "grammar"
KEYWORDS = set(re.findall(r'^FIXED\(\w+, "([a-z]+)"\)', (GRAMMAR / "tokens.def").read_text(), re.MULTILINE))

# A line, and the group of every character of some pieces of it.
SAMPLES = {
    "  ## Doc": {"## Doc": "camDocumentation"},
    "leaf b like a { check x1 < 2 in }  # why": {
        "leaf": "camKind", "like": "camKeyword", "check": "camStatement", "x1": "camName", "in": "camUnit",
        "# why": "camComment"},
    'check = f("a # b") -> 1/s': {"check": "camName", "f": "camFunction", '"a # b"': "camText", "1/s": "camUnit"},
    "кут = ? in 45° .. 2.5e1 N/(m*s^2) near 2 мм * g": {
        "кут": "camName", "?": "camUnknown", "in": "camKeyword", "°": "camUnit", "2.5e1": "camNumber",
        "N/(m*s^2)": "camUnit", "near": "camKeyword", "мм": "camUnit", "g": "camName"},
    "vary x in 1 .. 9 step 2": {"vary": "camStatement", "step": "camKeyword"},
    "d = ? in [10, 12] mm": {"?": "camUnknown", "in": "camKeyword", "mm": "camUnit"},
    "n = ? in 3 .. 20 step 0.5": {"in": "camKeyword", "step": "camKeyword"},
    "w = ? in stock": {"in": "camKeyword", "stock": "camName"},
    "input step: Length": {"input": "camStatement", "step": "camName"},
}

GROUPS = """
let s:groups = map(getline(1, '$'), {row, line -> map(range(strchars(line)),
    \\ {_, index -> synIDattr(synID(row + 1, byteidx(line, index) + 1, 1), 'name')})})
call writefile([json_encode(s:groups)], 'groups.json')
quit
"""


class Highlighting(camc.TestCase):
    def test_both_editors_know_every_keyword(self) -> None:
        self.assertIn("sweep", KEYWORDS)
        for name in ("vim/syntax/cam.vim", "vscode/cam.tmLanguage.json"):
            words = set(re.findall(r"[a-z]+", (GRAMMAR / name).read_text()))
            self.assertEqual(KEYWORDS - words, set(), name)

    def test_the_extension_points_at_its_files(self) -> None:
        folder = GRAMMAR / "vscode"
        parts = json.loads((folder / "package.json").read_text())["contributes"]
        grammar = json.loads((folder / parts["grammars"][0]["path"]).read_text())
        self.assertEqual(grammar["scopeName"], parts["grammars"][0]["scopeName"])
        settings = json.loads((folder / parts["languages"][0]["configuration"]).read_text())
        self.assertEqual(settings["comments"]["lineComment"], "#")

    @unittest.skipUnless(shutil.which("nvim"), "needs Neovim")
    def test_neovim_colours_a_design(self) -> None:
        self.write("a.cam", "\n".join(SAMPLES))
        self.write("groups.vim", GROUPS)
        subprocess.run(["nvim", "--headless", "--clean", "-n", "--cmd", f"set runtimepath^={GRAMMAR / 'vim'}",
                        "a.cam", "-S", "groups.vim", "-c", "cquit"],
                       cwd=self.folder, stdin=subprocess.DEVNULL, check=True, timeout=camc.TIMEOUT)
        found = json.loads((self.folder / "groups.json").read_text())
        for (line, pieces), groups in zip(SAMPLES.items(), found, strict=True):
            for piece, group in pieces.items():
                start = line.index(piece)
                self.assertEqual(set(groups[start:start + len(piece)]), {group}, f"{piece} in {line}")
