"""The runner of the file tests fails a case that is not met, so that a pass means something."""
import re

import camc
import cases
from si import size_of

DESIGN = 'a = 3 N\nb = [1, 2] mm\ncheck "small": a < 5 N\n'


class Runner(camc.TestCase):
    def faults(self, text: str) -> list[str]:
        return cases.faults(self.write("case.cam", text))

    def test_passes_what_is_met(self) -> None:
        for line in [": a = 0.003 kN", ": a = 3.02 N within 1 %", ": b = [0.1, 0.2] cm", " shown: a = 3 N",
                     " absent: c", " check: holds small", " diagnostics: 0", " exit: 0"]:
            with self.subTest(line):
                self.assertEqual(self.faults(f"{DESIGN}# expect{line}\n"), [])

    def test_fails_what_is_not(self) -> None:
        for line in [": a = 3.00001 N", ": a = 3.04 N within 1 %", ": b = [1] mm", ": c = 0", ": a = 3 cubits",
                     " shown: a = 0.003 kN", " absent: a", " check: unchecked small", " error: a", " code: syntax",
                     " message: a", " diagnostics: 1", " exit: 1", " misspelt: a", " nothing"]:
            with self.subTest(line):
                self.assertNotEqual(self.faults(f"{DESIGN}# expect{line}\n"), [])

    def test_an_error_must_be_on_its_line(self) -> None:
        self.assertEqual(self.faults("a = missing  # expect error: missing\n"), [])
        self.assertNotEqual(self.faults("a = missing\n# expect error: missing\n"), [])

    def test_units(self) -> None:
        for unit, size in [("", 1), ("N/mm^2", 1e6), ("kN*m/rad", 1e3), ("N/(mm*min)", 1e3 / 60), ("1/h", 1 / 3600)]:
            self.assertClose(size_of(unit), size)


class Sources(camc.TestCase):
    def test_a_case_that_expects_a_value_names_its_source(self) -> None:
        """Whether the source is true is for a reviewer to judge. This only keeps it from being forgotten."""
        texts = {str(path.relative_to(camc.ROOT)): path.read_text() for path in camc.ROOT.glob("tests/cases/**/*.cam")}
        with_values = [name for name, text in texts.items() if re.search(r"# expect( shown| csv)?:", text)]
        self.assertTrue(with_values)
        self.assertEqual([name for name in with_values if not re.search(r"^#+ Source: \S", texts[name], re.MULTILINE)],
                         [], "add a line `# Source: ...` that says where the expected values come from")
