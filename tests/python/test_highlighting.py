"""The editors' syntax files know the grammar's keywords, and colour a design as they should."""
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
    "use us_units": {"use": "camStatement", "us_units": "camName"},
    "dimension Stress -> kgf/mm^2": {"dimension": "camStatement", "->": "camOperator", "kgf/mm^2": "camUnit"},
    "kind k { dimension Lift = Angle; fn at(x: D, by: ΔD) = x + by }": {
        "kind": "camStatement", "dimension": "camStatement", "fn": "camStatement", "at": "camFunction",
        "ΔD": "camName"},
    "t = ? in -4 °F .. 80 °C step 5 K": {"°F": "camUnit", "°C": "camUnit", "step": "camKeyword", "K": "camUnit"},
    "a = 11.5 um/m/°C * 20 °С": {"um/m/°C": "camUnit", "°С": "camUnit"},  # The second is Cyrillic.
    "n = ? in 1 .. count(xs) step 2": {"step": "camKeyword"},
    "### Sizes and load": {"### Sizes and load": "camSection"},
    "### ---": {"### ---": "camComment"},
    "#### Sizes": {"#### Sizes": "camComment"},
    '  field "stress": xs, ys, values': {"field": "camStatement"},
    "field = 2": {"field": "camName"},
    "r = root(x^2 == 2 for x in 0 .. 2)": {"root": "camFunction", "for": "camKeyword", "in": "camKeyword"},
    "require correlation(a, b) == 0.3": {"require": "camStatement", "correlation": "camFunction"},
    's: [wire] = rows("a.csv")': {"wire": "camName", "rows": "camFunction"},
    'm = first(w for w in s if w.d > lookup("a.csv", 1, 2))': {
        "first": "camFunction", "if": "camKeyword", "lookup": "camFunction"},
}

# The TextMate scope that stands for each of Vim's groups.
SCOPES = {
    "camDocumentation": "comment.line.documentation.cam", "camComment": "comment.line.number-sign.cam",
    "camSection": "comment.line.section.cam markup.heading.cam", "camKind": "entity.name.type.cam",
    "camKeyword": "keyword.control.cam", "camStatement": "keyword.other.cam", "camName": "variable.other.cam",
    "camUnit": "support.type.unit.cam", "camFunction": "entity.name.function.cam",
    "camText": "string.quoted.double.cam", "camUnknown": "constant.language.unknown.cam",
    "camNumber": "constant.numeric.cam", "camOperator": "keyword.operator.cam",
}

# TextMate's rule for a flat grammar: the earliest match wins, and of those the first pattern.
# JavaScript's regular expressions stand in for Oniguruma's.
TEXTMATE = """
const {patterns} = require(process.argv[1]);
console.log(JSON.stringify(JSON.parse(process.argv[2]).map(line => {
  const scopes = Array(line.length).fill("");
  for (let at = 0; at < line.length;) {
    let end = at + 1;
    for (const {match, name, captures} of patterns) {
      const found = Object.assign(new RegExp(match, "duy"), {lastIndex: at}).exec(line);
      if (!found) continue;
      for (const [group, scope] of Object.entries(captures ?? {0: {name}}))
        if (found.indices[group]) scopes.fill(scope.name, ...found.indices[group]);
      end = found.indices[0][1];
      break;
    }
    at = end;
  }
  return scopes;
})));
"""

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
        self.assertColours(json.loads((self.folder / "groups.json").read_text()), {group: group for group in SCOPES})

    @unittest.skipUnless(shutil.which("node"), "needs Node")
    def test_the_textmate_grammar_colours_a_design(self) -> None:
        grammar = GRAMMAR / "vscode/cam.tmLanguage.json"
        printed = subprocess.check_output(["node", "-e", TEXTMATE, str(grammar), json.dumps(list(SAMPLES))],
                                          timeout=camc.TIMEOUT)
        self.assertColours(json.loads(printed), SCOPES)

    def assertColours(self, found: list[list[str]], names: dict[str, str]) -> None:
        for (line, pieces), groups in zip(SAMPLES.items(), found, strict=True):
            for piece, group in pieces.items():
                start = line.index(piece)
                self.assertEqual(set(groups[start:start + len(piece)]), {names[group]}, f"{piece} in {line}")
