"""Choices in every command, and seeded random designs against a loop over all their combinations."""
import itertools
import json
import math
import random
from collections.abc import Callable

import camc

SHAFT = """
torque = 26.5 N*m
diameter = ? in [10, 12, 15, 17, 20] mm
stress = 16 * torque / (pi * diameter^3)
check "strong enough": stress <= 35 MPa
"""

BAR = """
shape = ? in ["<square>", "round"]
size = ? in 5 .. 20 step 1
area = if shape == "round" then pi * size^2 / 4 else size^2
check "large enough": area >= 101
minimize area
"""

# Each is written so that it means the same in the language and, with `**` for `^`, in Python.
TERMS = ["a * b", "a / (c + 0.5)", "abs(a - 2 * b)", "sqrt(b + c)", "(a - c)^2", "max(a, c) * 3", "floor(b / 3) * c",
         "exp(-a / 9) * 40", "sqrt(a - 4) * 5", "100 / (b - 7)"]


def formula(text: str) -> Callable[..., float]:
    code = compile(text.replace("^", "**"), "formula", "eval")

    def value(a: float, b: float, c: float) -> float:
        try:
            return float(eval(code, vars(math).copy(), {"a": a, "b": b, "c": c}))
        except (ValueError, ZeroDivisionError):
            return math.nan
    return value


class Choices(camc.TestCase):
    def printed(self, *args: str, text: str) -> str:
        done = camc.run(args[0], self.write("design.cam", text), *args[1:])
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_random_designs_agree_with_a_loop(self) -> None:
        for seed in range(16):
            draw = random.Random(seed)
            size = 40 if seed % 4 == 0 else 12
            listed = draw.sample(range(1, 100), size)
            cost, limit = (" + ".join(f"{draw.choice([-2, -1, 1, 3])} * ({term})" for term in draw.sample(TERMS, 3))
                           for _ in range(2))
            cost_of, limit_of = formula(cost), formula(limit)
            everything = list(itertools.product(range(1, size + 1), listed, range(size, 0, -1)))
            most = sorted(x for x in itertools.starmap(limit_of, everything) if not math.isnan(x))[size**3 // 10] + 1e-4
            fit = [(cost_of(*abc), abc) for abc in everything if limit_of(*abc) <= most]
            least = min(score for score, _ in fit if not math.isnan(score))
            wanted = next(abc for score, abc in fit if score <= least + 1e-9 * abs(least))
            # Every third design reaches its limit through a root.
            by_root = f"x = ? in -1e6 .. 1e6\nrequire 2 * x == {limit}\ncheck 2 * x"
            check = by_root if seed % 3 == 1 else f"check {limit}"
            text = (f"a = ? in 1 .. {size} step 1\nb = ? in {listed}\nc = ? in {size} .. 1 step -1\n"
                    f"{check} <= {most}\nminimize {cost}\n")
            with self.subTest(text):
                solution = self.solved(text)
                self.assertEqual(tuple(solution.si(name) for name in "abc"), wanted)

    def test_a_search_that_cannot_finish_warns(self) -> None:
        wheels = "".join(f"n{i} = ? in 1 .. 999 step 1\n" for i in range(8))
        scramble = " + ".join(f"n{i} * {math.sqrt(i + 2.5)}" for i in range(8))
        # A probability counts as costly however quick it is, so the budget is soon spent.
        solution = self.solved(f"{wheels}x ~ normal(0, sd = 1)\n"
                               f'minimize sin(({scramble}) * 1 rad) * probability(x > n0 / 999, method = "form")')
        self.assertEqual(solution.codes, ["choice-unfinished"])
        self.assertIs(solution.values["n0"]["proved"], False)

    def test_json(self) -> None:
        values = self.solved(BAR).values
        self.assertEqual({key: values["shape"][key] for key in ("value", "role", "choice", "proved")},
                         {"value": "round", "role": "solved", "choice": True, "proved": True})
        self.assertEqual((values["size"]["value"], values["size"]["choice"]), (12, True))
        self.assertNotIn("choice", values["area"])

    def test_explain_gives_the_runners_up_and_holds_the_choice(self) -> None:
        text = self.printed("explain", "stress", text=SHAFT)
        self.assertRegex(text, r'diameter = 15 mm +fails "strong enough": 39.989 MPa is above 35 MPa')
        self.assertRegex(text, r"diameter = 20 mm +holds too, but comes later")
        self.assertRegex(text, r"\+1 +torque")
        steps = json.loads(self.printed("explain", "size", "--format", "json", text=BAR))["steps"]
        self.assertIn({"choices": ["shape = <square>", "size = 11"], "holds": True, "objective": "121",
                       "reason": "holds, but is worse by 7 %"}, steps[0]["runners_up"])

    def test_the_report_gives_the_runners_up_as_text(self) -> None:
        self.printed("report", "-o", str(self.folder / "bar.html"), text=BAR)
        page = (self.folder / "bar.html").read_text()
        self.assertIn("shape = &lt;square&gt;, size = 11", page)
        self.assertIn("large enough", page.partition("Runners-up</h2>")[2].partition("<h2")[0])
        self.assertNotIn("<square>", page)

    def test_diff_names_what_is_now_chosen(self) -> None:
        changed = self.write("changed.cam", BAR.replace("101", "100"))
        self.assertRegex(self.printed("diff", str(changed), text=BAR), r"shape .*round.*<square>")

    def test_fmt(self) -> None:
        self.assertEqual(camc.run("fmt", "-", text='a=?in[1,2,3]mm\nb=? in 1..5 step 2\nc=? in  stock\n').stdout,
                         "a = ? in [1, 2, 3] mm\nb = ? in 1 .. 5 step 2\nc = ? in stock\n")
