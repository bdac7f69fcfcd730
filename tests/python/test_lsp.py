"""`camc lsp` over the real protocol, and in Neovim. In the designs here, `¦` marks the cursor."""
import contextlib
import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

import camc
from lsp_client import Client

EVERYWHERE = {"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}}
ENDLESS = 'x ~ normal(0, sd = 1)\np = probability(x > 1, method = "monte_carlo", samples = 1e12)\n'
BAR = """## A bar in tension.
kind bar {
  ## The section that carries the load.
  input area: Area
  input force: Force = 100 N
  input ends: "free" | "held" = "free"
  input material: material
  stress = force / area
  _hidden = 1
}
"""


def point_after(text: str) -> dict[str, int]:
    lines = re.split("\r\n|\r|\n", text)
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset_of(text: str, point: dict[str, int]) -> int:
    return next(i for i in range(len(text) + 1) if point_after(text[:i]) == point)


def covered(text: str, span: Any) -> str:
    return text[offset_of(text, span["start"]):offset_of(text, span["end"])]


def edited(text: str, edit: Any) -> str:
    start, end = (offset_of(text, edit["range"][side]) for side in ("start", "end"))
    return text[:start] + str(edit["newText"]) + text[end:]


class ServerCase(camc.TestCase):
    def setUp(self) -> None:
        super().setUp()
        self.client = Client({"XDG_CACHE_HOME": str(self.folder / "cache")})
        self.addCleanup(self.client.close)
        self.client.result("initialize", {"capabilities": {}})
        self.client.notify("initialized", {})
        self.versions: dict[str, int] = {}

    def uri(self, name: str = "мій проєкт/a.cam") -> str:
        return (self.folder / name).as_uri()

    def type(self, text: str, uri: str = "") -> dict[str, Any]:
        """Opens or changes a document, and gives the parameters of a request at its cursor."""
        uri = uri or self.uri()
        self.versions[uri] = self.versions.get(uri, 0) + 1
        document, whole = {"uri": uri, "version": self.versions[uri]}, {"text": text.replace("¦", "")}
        if self.versions[uri] == 1:
            self.client.notify("textDocument/didOpen", {"textDocument": {**document, **whole, "languageId": "cam"}})
        else:
            self.client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [whole]})
        return {"textDocument": {"uri": uri}, "position": point_after(text.partition("¦")[0]), "range": EVERYWHERE}

    def ask(self, method: str, text: str) -> Any:
        return self.client.result("textDocument/" + method, self.type(text))

    def settle(self, text: str, uri: str = "") -> dict[str, Any]:
        """Types a text and waits until it is solved, as a request for hints does."""
        cursor = self.type(text, uri)
        self.client.result("textDocument/inlayHint", cursor)
        return cursor

    def published(self) -> Any:
        """The latest diagnostics of the main document, once it is solved."""
        self.client.result("textDocument/inlayHint", {"textDocument": {"uri": self.uri()}, "range": EVERYWHERE})
        notes = [m["params"] for m in self.client.unread if m.get("params", {}).get("uri") == self.uri()]
        self.assertEqual(notes[-1]["version"], self.versions[self.uri()])
        return notes[-1]["diagnostics"]

    def diagnostics(self, text: str) -> Any:
        self.type(text)
        return self.published()

    def hover(self, text: str) -> str:
        found = self.client.result("textDocument/hover", self.settle(text))
        return str(found["contents"]["value"]) if found else ""

    def definition(self, text: str) -> tuple[Path, str]:
        """The file, and the line, that the name at the cursor leads to."""
        found = self.ask("definition", text)
        path = Path(unquote(urlparse(found["uri"]).path))
        lines = (text.replace("¦", "") if found["uri"] == self.uri() else path.read_text()).splitlines()
        return path, lines[found["range"]["start"]["line"]].strip()

    def labels(self, text: str) -> list[str]:
        return [item["label"] for item in self.ask("completion", text)]

    def check(self, text: str, wanted: set[str], unwanted: set[str]) -> None:
        labels = set(self.labels(text))
        self.assertEqual((wanted - labels, unwanted & labels), (set(), set()), text)


class Diagnostics(ServerCase):
    def test_they_come_and_go_with_the_text(self) -> None:
        (wrong,) = self.diagnostics("x = 1 mm + 1 N")
        self.assertEqual((wrong["code"], wrong["severity"]), ("dimension-mismatch", 1))
        self.assertEqual(self.diagnostics("x = 1 mm + 1 m"), [])

    def test_columns_count_utf16_in_any_text(self) -> None:
        for before in ("", "\ufeff", "a = 1\r\n", "a = 1\r", "a = 1\u2028b = 2\n", "a = 1\u2028"):
            text = before + 'кут = 1; 𝜎 = 2; check "😀": 𝜎 < кутт'
            (unknown,) = self.diagnostics(text)
            self.assertEqual(covered(text, unknown["range"]), "кутт", repr(before))

    def test_a_broken_file_gives_all_its_faults(self) -> None:
        found = self.diagnostics("a = 1 +* 2\nb = 2\nc = nothing")
        self.assertEqual([d["range"]["start"]["line"] for d in found], [0, 2])

    def test_the_solver_and_the_checks_speak_too(self) -> None:
        self.assertEqual([d["code"] for d in self.diagnostics("x = ? in 0 .. 1\nrequire x == 2")], ["no-root"])
        (failed,) = self.diagnostics('x = 3 mm\ncheck "fits": x <= 2 mm')
        self.assertEqual((failed["severity"], failed["range"]["start"]["line"]), (2, 1))
        self.assertIn("fits: 3 mm > 2 mm, over by 50 %", failed["message"])

    def test_an_unsaved_used_buffer_counts_until_it_is_closed(self) -> None:
        part = self.write("мій проєкт/parts/b.cam", "y = 1 mm").as_uri()
        self.assertEqual(self.diagnostics('x = y + 1 mm\nuse "parts/b.cam"'), [])
        self.type("y = 1 N", part)
        self.assertEqual([d["code"] for d in self.published()], ["dimension-mismatch"])
        self.type("y = 1 mm\nz = nothing", part)
        (inner,) = self.published()
        self.assertEqual(inner["range"]["start"]["line"], 1)
        self.assertEqual(inner["relatedInformation"][0]["location"]["uri"], part)
        self.assertIn("b.cam:2:", inner["message"])
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": part}})
        self.assertEqual(self.published(), [])

    def test_a_file_that_changes_on_disk(self) -> None:
        self.assertEqual([d["code"] for d in self.diagnostics('use "b.cam"')], ["missing-file"])
        part = self.write("мій проєкт/b.cam", "y = 1").as_uri()
        self.client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": part, "type": 1}]})
        self.assertEqual(self.published(), [])

    def test_quick_fixes_mend_the_text(self) -> None:
        for wrong, right in [("ширина = 1 mm; x = ширена", "ширина = 1 mm; x = ширина"), ("x = 2 ** 3", "x = 2 ^ 3")]:
            (action,) = self.ask("codeAction", wrong)
            self.assertEqual(edited(wrong, action["edit"]["changes"][self.uri()][0]), right)

    def test_formatting(self) -> None:
        (edit,) = self.ask("formatting", "𝜎=1 mm\r\ny =𝜎*2")
        self.assertEqual(edited("𝜎=1 mm\r\ny =𝜎*2", edit), "𝜎 = 1 mm\ny = 𝜎 * 2\n")
        self.assertEqual(self.ask("formatting", "x = 1\n"), [])
        self.assertIsNone(self.ask("formatting", "x=(1\n"))


class Names(ServerCase):
    def test_hover_has_the_value_the_unit_and_the_documentation(self) -> None:
        for line in ("bar b { ar¦ea = ?; stress = 50 MPa }", "bar b { area = ?; stress = 50 MPa }\nx = b.area¦"):
            for words in ("b.area = 2 mm^2", "area: Area", "The section that carries the load."):
                self.assertIn(words, self.hover(BAR + line))
        self.assertIn("b.stress = 50 MPa", self.hover(BAR + "bar ¦b { area = 2 mm^2 }"))
        self.assertIn("x = 3 mm", self.hover("𝜎 = 9 mm^2; ¦x = ? in 0 mm .. 9 mm\nrequire x^2 == 𝜎"))

    def test_hover_in_a_kind_has_each_instance(self) -> None:
        text = BAR.replace("stress =", "str¦ess =") + "bar a { area = 1 mm^2 }\nbar b like a { force = 5 N }"
        self.assertIn("a.stress = 100 MPa\nb.stress = 5 MPa", self.hover(text))

    def test_hover_on_the_library(self) -> None:
        for text, words in [("x = sq¦rt(4)", "square root"), ("x = 1 N*kg¦f", "9.80665 N"),
                            ("mat¦erial m {}", "isotropic"), ("x = p¦i", "circle"),
                            ("x = steel_65g.mod¦ulus", "Young's"), ("x: For¦ce = 0", "Mass * Length")]:
            self.assertIn(words, self.hover(text))

    def test_hover_where_the_compiler_did_not_go(self) -> None:
        self.assertIn("area: Area", self.hover(BAR.replace("/ area", "/ ar¦ea")))
        self.assertIn("Young's", self.hover("fn f(m: material) = m.modu¦lus"))
        self.assertIn("x -> mm", self.hover("x = 2 * 1 mm\ny = ¦x\nz = ("))
        self.assertEqual(self.hover("x = 1 # com¦ment"), "")

    def test_a_comment_stays_text(self) -> None:
        self.assertIn("&lt;script&gt;", self.hover("a = 1\n## <script>\nx¦ = 1"))

    def test_inlay_hints(self) -> None:
        text = BAR + "bar b { area = ?; stress = 50 MPa }\n𝜎 = b.stress * 2 # twice\ncheck 𝜎 <= 200 MPa"
        hints = {text[:offset_of(text, hint["position"])][-8:]: hint["label"] for hint in self.ask("inlayHint", text)}
        self.assertEqual(hints, {"e / area": "= 50 MPa", "area = ?": "= 2 mm^2", "50 MPa }": "stress = 50 MPa",
                                 "ress * 2": "= 100 MPa", " 200 MPa": "holds, margin 50 %"})

    def test_a_copied_part_has_no_hint_at_the_original(self) -> None:
        text = BAR + "material a { bar b { area = 1 mm^2 } }\nmaterial c like a { b.force = 5 N }"
        hints = self.ask("inlayHint", text)
        self.assertEqual([hint["label"] for hint in hints[1:]], ["stress = 100 MPa"])

    def test_definition_goes_to_the_setting_and_then_to_the_input(self) -> None:
        self.assertEqual(self.definition(BAR + "bar b {\narea = 1 mm^2\n}\nx = b.ar¦ea")[1], "area = 1 mm^2")
        self.assertEqual(self.definition(BAR + "bar b {\nar¦ea = 1 mm^2\n}")[1], "input area: Area")
        self.assertEqual(self.definition(BAR + "force = 1 N\nbar b { force = for¦ce }")[1], "force = 1 N")

    def test_definition_in_a_used_file(self) -> None:
        part = self.write("мій проєкт/b.cam", BAR)
        self.assertEqual(self.definition('use "b.cam"\nba¦r b {}'), (part, "kind bar {"))
        self.assertEqual(self.definition('use "b.¦cam"')[0], part)

    def test_definition_in_the_library_opens_a_quiet_copy(self) -> None:
        path, line = self.definition("x = nor¦mal(1, sd = 1)")
        self.assertTrue(line.startswith("fn normal("), line)
        self.assertEqual(path.parts[-3:], ("stdlib", "chance", "chance.cam"))
        self.assertEqual(path.read_text(), (camc.ROOT / "stdlib/chance/chance.cam").read_text())
        self.settle(path.read_text(), path.as_uri())
        note = self.client.take(lambda message: message.get("params", {}).get("uri") == path.as_uri())
        self.assertEqual(note["params"]["diagnostics"], [])


class Completion(ServerCase):
    def test_kinds_open_a_statement(self) -> None:
        self.check(BAR + "ca¦", {"cam_system", "bar", "check"}, {"sqrt", "mm", "Force"})

    def test_fields_in_a_block_even_an_open_one(self) -> None:
        for ending in ("", "\n}", "\nx = 1"):
            labels = self.labels(BAR + "bar b {\n  force = 1 N\n  ¦" + ending)
            self.assertEqual(labels[:3], ["area", "ends", "material"])
        self.check("cam_system s { cam c { an¦ } }", {"angle", "lift"}, {"diameter", "_cycles"})

    def test_fields_after_a_dot(self) -> None:
        self.write("мій проєкт/b.cam", BAR)
        self.assertEqual(self.labels('use "b.cam"\nbar b {}\nx = b.¦'), ["area", "ends", "force", "material", "stress"])
        self.check(BAR + "bar b {}\nx = 2 * (b.material.mo¦", {"modulus"}, {"area"})
        system = "cam_system a { cam up {} }\ncam_system b like a { %s }\n"
        self.check(system % "" + "x = b.¦", {"up", "damage"}, {"angle"})
        self.check(system % "up.¦", {"angle"}, {"diameter"})
        self.check(system % "cam down { drag = outer.¦ }", {"diameter"}, {"angle"})

    def test_units(self) -> None:
        for text in ("x = 3 ¦", "x = 3 k¦", "x = 3m¦", "x = 3 N/¦", "x = [1, 2] ¦", "x = y -> ¦"):
            self.check("unit span = 2 m\n" + text, {"mm", "kgf", "МПа", "span"}, {"sqrt"})

    def test_names_and_functions(self) -> None:
        self.check("кут = 1\nfn f(a) = a\nx = 2 * ¦", {"кут", "f", "sqrt", "steel_65g", "pi"}, {"mm", "a", "_spread"})
        self.check("fn f(arm) = 2 * a¦", {"arm"}, set())
        self.check(BAR + "bar b { force = 1 N; area = ¦ }", {"force", "self"}, {"stress"})

    def test_types_and_options(self) -> None:
        self.check("kind k { input a: ¦ }", {"Length", "Number", "material"}, {"sqrt"})
        self.assertEqual(self.labels(BAR + 'bar b { ends = "¦" }'), ["free", "held"])
        self.assertEqual(self.labels(BAR + "bar b { ends = ¦ }")[:2], ['"free"', '"held"'])
        self.check('p = probability(x > 1, method = "¦")', {"form"}, set())

    def test_nothing_in_comments_text_and_numbers(self) -> None:
        for text in ("# a.¦", 'check "a ¦": true', "x = 1.¦", "x = ? in 1 ..¦", 'x = "a"¦', "x = 12¦"):
            self.assertEqual(self.labels(text), [], text)

    def test_an_item_replaces_the_word_and_is_documented(self) -> None:
        item = self.ask("completion", BAR + "𝜎 = 1; bar b { ar¦ }")[0]
        self.assertTrue(edited(BAR + "𝜎 = 1; bar b { ar }", item["textEdit"]).endswith("{ area =  }"))
        self.assertIn("carries the load", item["documentation"]["value"])


class Scopes(ServerCase):
    """The editor follows the scoping rules of docs/language.md, also in code that is never compiled."""
    ARM = """kind arm {
      input span: Length
      ## The distance to the tip.
      fn lever(x: Length, from: "root" | "tip" = "root") = span - x
      fn _half() = span / 2
      %s
    }
    """

    def test_a_kinds_function_has_a_hover_and_a_definition(self) -> None:
        for inside, outside in [("", "arm a { span = 2 m }\ny = a.le¦ver(1 m)"), ("y = le¦ver(1 m)", ""),
                                ("", "fn f(a: arm) = a.le¦ver(1 m)"), ("", "arm a {}\ny = (a.le¦ver(1 m) +"),
                                ("", "arm a { span = 2 m; check self.le¦ver(1 m) > 0 }")]:
            text = self.ARM % inside + outside
            self.assertRegex(self.hover(text), r"(?s)fn lever\(x: Length.*The distance to the tip")
            self.assertTrue(self.definition(text)[1].startswith("fn lever("))

    def test_a_field_in_a_kinds_function_has_its_instances_value(self) -> None:
        text = self.ARM % "fn twice() = 2 * sp¦an" + "arm a { span = 2 m }\ny = a.twice()"
        self.assertIn("a.span = 2 m", self.hover(text))

    def test_a_kinds_function_is_offered_where_it_can_be_called(self) -> None:
        self.assertEqual(self.labels(self.ARM % "" + "arm a {}\ny = a.¦"), ["lever", "span"])
        self.check(self.ARM % "y = ¦", {"lever", "_half", "span", "sqrt"}, {"x"})
        self.check(self.ARM % "fn g(t) = t + ¦", {"lever", "span", "t", "self"}, {"x"})
        self.check(self.ARM % "¦", {"fn", "input"}, {"lever"})
        self.check(self.ARM % "" + "fn f(a: arm) = a.¦", {"lever", "_half"}, set())
        for line in ("y = ¦", "arm a { ¦ }", "arm a { span = ¦ }", "arm a {}\na.¦"):
            self.check(self.ARM % "" + line, set(), {"lever", "_half"})
        self.assertEqual(self.labels(self.ARM % "" + 'arm a {}\ny = a.lever(1 m, from = "¦")'), ["root", "tip"])

    def test_symbols(self) -> None:
        found = self.ask("documentSymbol", self.ARM % "" + "arm a { span = 1 m; arm tip {} }\ny = 1\nz = (")
        self.assertEqual([(s.get("containerName"), s["name"], s["kind"]) for s in found],
                         [(None, "arm", 5), ("arm", "span", 8), ("arm", "lever", 6), ("arm", "_half", 6),
                          (None, "a", 19), ("a", "tip", 19), (None, "y", 13)])

    def test_a_section_is_a_symbol(self) -> None:
        found = self.ask("documentSymbol", "### Loads\ny = 1\n#########\n")
        self.assertEqual({(s["name"], s["kind"]) for s in found}, {("Loads", 3), ("y", 13)})

    def test_only_what_the_compiler_would_accept_is_offered(self) -> None:
        self.check(BAR + "bar b {}\nx = b.¦", {"area"}, {"_hidden"})
        self.check(BAR + "bar b { force = 1 N; area = ¦ }", {"force"}, {"area"})
        self.write("мій проєкт/near.cam", 'use "far.cam"\nnear_by = 1')
        self.write("мій проєкт/far.cam", "far_off = 1")
        self.check('use "near.cam"\nuse "missing.cam"\nx = ¦', {"near_by"}, {"far_off"})
        self.assertIsNone(self.ask("definition", 'use "near.cam"\nx = far_¦off'))
        self.assertIsNone(self.ask("definition", 'use "mis¦sing.cam"'))

    def test_an_instance_is_found_through_formulas_and_loops(self) -> None:
        two = BAR + "bar a {}\nbar b {}\n"
        for line in ("c = if 1 < 2 then a else b\nx = c.¦", "x = sum(p.¦ for p in [a, b])", "bar c like nothing { ¦ }",
                     "fn f(u: bar) {\n v = u\n v.¦\n}"):
            self.check(two + line, {"area", "stress"}, set())


class Protocol(ServerCase):
    def children(self) -> list[int]:
        found = []
        for path in Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                if f"\nPPid:\t{self.client.process.pid}\n" in path.read_text(errors="replace"):
                    found.append(int(path.parent.name))
        return found

    def test_an_endless_solve_blocks_nothing_and_is_dropped(self) -> None:
        cursor = self.type(ENDLESS + "y = 2 * ¦p")
        hints = self.client.ask("textDocument/inlayHint", cursor)
        self.assertTrue(self.client.result("textDocument/completion", cursor))
        self.assertIn("probability", self.client.result("textDocument/hover", cursor)["contents"]["value"])
        self.assertEqual(len(self.children()), 1)
        self.assertEqual([d["code"] for d in self.diagnostics("x = nothing")], ["unknown-name"])
        self.assertEqual(self.client.response(hints)["error"]["code"], -32801)
        self.assertEqual(self.children(), [])

    def test_a_waiting_request_can_be_cancelled(self) -> None:
        hints = self.client.ask("textDocument/inlayHint", self.type(ENDLESS))
        self.client.notify("$/cancelRequest", {"id": hints})
        self.assertEqual(self.client.response(hints)["error"]["code"], -32800)

    def test_a_solve_that_is_killed_is_reported(self) -> None:
        self.ask("definition", ENDLESS)
        os.kill(self.children()[0], 9)
        self.assertEqual([d["code"] for d in self.published()], ["cannot-run"])

    def test_bad_messages_get_errors_and_the_server_goes_on(self) -> None:
        self.client.write(b"{oops")
        self.assertEqual(self.client.response(None)["error"]["code"], -32700)
        self.client.notify("textDocument/didChange", {})
        for method, code in [("textDocument/hover", -32602), ("no/such", -32601)]:
            self.assertEqual(self.client.response(self.client.ask(method, {}))["error"]["code"], code)
        far = {"textDocument": {"uri": "untitled:1"}, "position": {"line": 50, "character": 50}}
        self.assertIsNone(self.client.result("textDocument/hover", far))
        self.type("x = 1\ny = x", "untitled:1")
        self.assertEqual(self.client.result("textDocument/definition", far)["uri"], "untitled:1")

    def test_an_edit_that_is_not_unicode_is_taken_and_keeps_its_columns(self) -> None:
        self.assertEqual(self.diagnostics("x = 1"), [])
        for written, columns in [(rb"\ud83d", 1), (rb"\ude00", 1), (rb"\ude00\ud83d", 2), (rb"\ud83d\ud83d\ude00", 3),
                                 (rb"\\ud83d", 6), (rb"\\\ud83d", 2), (b"\xed\xa0\xbd", 1), (b"\xe9", 1)]:
            self.versions[self.uri()] += 1
            change = {"textDocument": {"uri": self.uri(), "version": self.versions[self.uri()]},
                      "contentChanges": [{"text": 'check "¦": nothing'}]}
            message = json.dumps({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": change})
            self.client.write(message.encode().replace(rb"\u00a6", written))
            (unknown,) = self.published()
            self.assertEqual(unknown["range"]["start"]["character"], len('check "": ') + columns, written)
        self.assertIsNone(self.client.result("textDocument/formatting", {"textDocument": {"uri": self.uri()}}))

    def test_an_edit_of_a_range_changes_only_that(self) -> None:
        self.type("a = 1\r\n𝜎 = 2 * b")
        self.versions[self.uri()] += 1
        changes = [{"range": {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}},
                    "text": text} for line, start, end, text in [(1, 9, 99, "a + "), (0, 4, 5, "3"), (7, 0, 0, "1")]]
        self.client.notify("textDocument/didChange", {
            "textDocument": {"uri": self.uri(), "version": self.versions[self.uri()]}, "contentChanges": changes})
        hints = self.client.result("textDocument/inlayHint", {"textDocument": {"uri": self.uri()}, "range": EVERYWHERE})
        self.assertEqual([hint["label"] for hint in hints], ["= 7"])

    def test_only_the_kinds_of_action_that_were_asked_for(self) -> None:
        cursor = self.type("x = 2 ** 3")
        for only, count in [(None, 1), (["quickfix"], 1), (["source", ""], 1), (["source.fixAll"], 0), (["quick"], 0),
                            (["refactor", "quickfix.other"], 0)]:
            asked: dict[str, Any] = {**cursor, "context": {"diagnostics": [], "only": only}}
            self.assertEqual(len(self.client.result("textDocument/codeAction", asked)), count, only)

    def test_documentation_is_in_the_format_that_the_editor_prefers(self) -> None:
        for formats in (["plaintext"], ["plaintext", "markdown"], ["markdown", "plaintext"], ["html", "markdown"]):
            self.client, self.versions = Client({}), {}
            self.addCleanup(self.client.close)
            self.client.result("initialize", {"capabilities": {"textDocument": {
                "hover": {"contentFormat": formats},
                "completion": {"completionItem": {"documentationFormat": formats}}}}})
            cursor = self.settle("a = 1\n## Under <2*.\nzeta = 1\ny = ze¦ta")
            (item,) = (i for i in self.client.result("textDocument/completion", cursor) if i["label"] == "zeta")
            for markup in (self.client.result("textDocument/hover", cursor)["contents"], item["documentation"]):
                plain = formats[0] == "plaintext"
                self.assertEqual(markup["kind"], "plaintext" if plain else "markdown")
                self.assertEqual(("Under <2*." in markup["value"], "```" in markup["value"]), (plain, not plain))

    def test_initialize_comes_only_once(self) -> None:
        again = self.client.ask("initialize", {"capabilities": {}})
        self.assertEqual(self.client.response(again)["error"]["code"], -32600)
        self.assertEqual(self.diagnostics("x = 1"), [])

    def test_every_beginning_of_a_design_can_be_asked_about(self) -> None:
        text = (camc.ROOT / "examples/longer_life.cam").read_text() + BAR
        text += "material a like b {}\nmaterial b like a {}\nx = a.y"
        for length in range(len(text), 0, -37):
            cursor = self.type(text[:length])
            for method in ("completion", "hover", "definition"):
                self.client.result("textDocument/" + method, cursor)
            self.assertNotIn("cannot-run", [d["code"] for d in self.published()])

    def test_exit_status_tells_whether_shutdown_came_first(self) -> None:
        self.type(ENDLESS)
        self.assertIsNone(self.client.result("shutdown"))
        self.client.notify("exit")
        self.assertEqual(self.client.close(), 0)
        self.assertEqual(camc.run("lsp", "--stdio").returncode, 1)


@unittest.skipUnless(shutil.which("node"), "needs Node.js")
class VsCodeClient(unittest.TestCase):
    WITH_STAND_INS = """
        class LanguageClient {
          constructor(name, server, options) { console.log(JSON.stringify(options.documentSelector)); }
          start() {}
        }
        const extension = {};
        const standIn = { workspace: { createFileSystemWatcher() {} }, LanguageClient };
        const modules = (name) => name.startsWith("vscode") ? standIn : require(name);
        const source = require("fs").readFileSync(0, "utf8");
        new Function("require", "exports", "__dirname", source)(modules, extension, ".");
        extension.activate();
    """

    def test_it_serves_files_and_new_buffers_but_not_git_revisions(self) -> None:
        done = subprocess.run(["node", "-e", self.WITH_STAND_INS], capture_output=True, text=True, check=True,
                              input=(camc.ROOT / "grammar/vscode-lsp/extension.js").read_text(), timeout=camc.TIMEOUT)
        self.assertEqual([selector.get("scheme") for selector in json.loads(done.stdout)], ["file", "untitled"])


@unittest.skipUnless(shutil.which("nvim"), "needs Neovim")
class Neovim(camc.TestCase):
    SESSION = """
        vim.cmd("edit a.cam")
        local function problems() return #vim.diagnostic.get(0) end
        assert(vim.wait(200000, function() return problems() == 1 end))
        local found = {column = vim.diagnostic.get(0)[1].col, syntax = vim.b.current_syntax}
        vim.api.nvim_buf_set_lines(0, 1, 2, true, {"𝜎 = 2 * кут"})
        assert(vim.wait(200000, function() return problems() == 0 end))
        local cursor = {textDocument = {uri = vim.uri_from_bufnr(0)}, position = {line = 1, character = 0}}
        local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/hover", cursor, 200000))
        found.hover = answer.result.contents.value
        vim.fn.writefile({vim.json.encode(found)}, "found.json")
    """

    def test_the_lines_in_the_manual_set_it_up(self) -> None:
        manual = re.search(r"```lua\n(.*?)```", (camc.ROOT / "docs/editors.md").read_text(), re.DOTALL)
        assert manual
        self.write("init.lua", manual[1].replace("/usr/share/camc", str(camc.ROOT / "grammar")))
        self.write("session.lua", self.SESSION)
        self.write("a.cam", "кут = 30 deg\n𝜎 = 2 * кутт\n")
        homes = {f"XDG_{name}_HOME": str(self.folder) for name in ("CACHE", "CONFIG", "DATA", "STATE")}
        env = {**os.environ, **homes, "PATH": f"{camc.BINARY.parent}:{os.environ['PATH']}"}
        command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "+luafile session.lua", "+qa!"]
        done = subprocess.run(command, cwd=self.folder, env=env, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, timeout=camc.TIMEOUT)
        self.assertTrue((self.folder / "found.json").exists(), done.stderr)
        found = json.loads((self.folder / "found.json").read_text())
        self.assertEqual((found["column"], found["syntax"]), (len("𝜎 = 2 * ".encode()), "cam"))
        self.assertRegex(found["hover"], "𝜎 = 60 deg|Still solving")
