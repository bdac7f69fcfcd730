"""`camc report`: what the page holds and what its pictures show."""
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from html.parser import HTMLParser
from statistics import NormalDist

import camc

BAR = """## A bar in tension.

## The working load.
load = 12 kN
d = ? in 1 mm .. 50 mm
sigma_a = load / (pi * d^2 / 4) -> MPa
require sigma_a == 150 MPa
check "thin enough": d <= 12 mm
"""


@dataclass
class Node:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Node | str"] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(child if isinstance(child, str) else child.text for child in self.children)

    def find(self, tag: str = "", kind: str = "") -> list["Node"]:
        found = []
        for child in self.children:
            if isinstance(child, Node):
                if tag in ("", child.tag) and kind in ("", *child.attributes.get("class", "").split()):
                    found.append(child)
                found += child.find(tag, kind)
        return found

    def figure(self, title: str) -> "Node":
        return next(figure for figure in self.find("figure") if figure.find("figcaption")[0].text == title
                    or figure.find("figcaption")[0].text.endswith(": " + title))


class Parser(HTMLParser):
    """Refuses a page whose tags are not properly nested."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.open = [Node("")]
        self.feed(page)
        assert len(self.open) == 1, f"<{self.open[-1].tag}> is not closed"

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        node = Node(tag, {name: value or "" for name, value in attrs})
        self.open[-1].children.append(node)
        if tag not in ("meta", "wbr"):
            self.open.append(node)

    def handle_endtag(self, tag: str) -> None:
        assert self.open.pop().tag == tag, f"</{tag}> closes something else"

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


def parse(page: str) -> Node:
    return Parser(page).open[0].find("body")[0]


def strokes(mark: Node) -> list[list[tuple[float, float]]]:
    """The unbroken stretches of a line, or the places of points."""
    return [[(float(x), float(y)) for x, y in re.findall(r"(?:^|L)(-?[\d.]+) (-?[\d.]+)", stretch)]
            for stretch in mark.attributes["d"].split("M")[1:]]


def reading(figure: Node, axis: str, place: float, log: bool = False) -> float:
    """The value at a place of the drawing, read off the labels of the ticks as a person would."""
    anchor = "middle" if axis == "x" else "end"
    ticks = [(float(label.attributes[axis]) - (4 if axis == "y" else 0), float(label.text.replace("−", "-")))
             for label in figure.find("text")
             if label.attributes["text-anchor"] == anchor and re.fullmatch(r"−?[\d.]+", label.text)]
    (first, low), (last, high) = ticks[0], ticks[-2]
    share = (place - first) / (last - first)
    return float(low * (high / low)**share) if log else low + share * (high - low)


class ReportCase(camc.TestCase):
    def html(self, design: str, *args: str, exit: int = 0) -> str:
        done = camc.run("report", "-", "-o", "-", *args, text=design, cwd=self.folder)
        self.assertEqual(done.returncode, exit, done.stderr)
        return done.stdout

    def page(self, design: str, *args: str, exit: int = 0) -> Node:
        return parse(self.html(design, *args, exit=exit))


class Document(ReportCase):
    def test_the_title_block_comes_first_then_the_verdict_and_the_prose(self) -> None:
        page = self.page(BAR)
        self.assertRegex(page.text, r"(?s)^<stdin>.*Signature.*Checked\s*The check holds\.\s*A bar in tension\.")
        self.assertIn("The working load.", page.text)
        diameter = math.sqrt(4 * 12e3 / (math.pi * 150))
        row = page.find("tr", "holds")[0].text
        self.assertIn(f"{diameter:.5g} mm < 12 mm", row)
        self.assertIn(f"margin {100 * (1 - diameter / 12):.3g} %", row)

    def test_a_comment_of_two_lines_is_one_sentence_everywhere(self) -> None:
        self.assertEqual(self.page("a = 1\n## Twice\n## as much.\nb = 2 * a").text.count("Twice as much."), 2)

    def test_a_failed_design_gets_a_report_that_names_the_failure_and_the_setting(self) -> None:
        page = self.page(BAR, "--set", "load=20 kN", exit=1)
        self.assertIn("thin enough (over by", page.find("div", "failed")[0].text)
        self.assertIn("load=20 kN", page.find("div", "warning")[0].text)

    def test_the_verdict_is_green_only_if_every_check_was_made_and_holds(self) -> None:
        kind = 'kind bolt { input load: Force; check "strong": load < 5 N }\n'
        for design, status, colour in [("bolt a { load = 1 N }", 0, "verdict passed"), ("x = 1", 0, "verdict"),
                                       ("bolt a { load = 1 N }\nbolt b {}", 0, "verdict incomplete"),
                                       ("bolt b {}", 0, "verdict incomplete"),
                                       ("bolt a { load = 9 N }\nbolt b {}", 1, "verdict failed")]:
            banner = self.page(kind + design, exit=status).find("div", "verdict")[0]
            self.assertEqual(banner.attributes["class"], colour, design)
            self.assertEqual("Not checked: b: strong (needs b.load)" in banner.text, "bolt b" in design, design)

    def test_formulas_are_typeset_with_their_numbers(self) -> None:
        formula = next(f for f in self.page(BAR).find("div", "formula") if f.text.startswith("σa=load"))
        self.assertEqual([part.text for part in formula.find("msub")], ["σa"])
        self.assertEqual([part.text for part in formula.find("msup")], ["d2", "(10.093mm)2"])
        self.assertEqual(formula.find("mfrac")[0].children[0], formula.find("mi")[2])
        self.assertEqual(formula.find("span", "result")[0].text, "= 150 MPa")

    def test_a_kinds_function_is_worked_out_and_listed(self) -> None:
        page = self.page("kind arm {\n input span: Length\n ## To the tip.\n fn lever(x) = span - x\n}\n"
                         "arm a { span = 3 m }\ny = 2 * a.lever(1 m)")
        call, function = (re.sub(r"\s", "", step.text) for step in page.find("div", "step"))
        self.assertIn("y=2·a.lever(1m)=2·(3m−1m)=4000mm", call)
        self.assertIn("Tothetip.arm.lever(x)=span−x", function)

    def test_roots_sums_and_cases(self) -> None:
        page = self.page("a = 4\nr = sqrt(a)\ns = sum(a * i for i in 1 .. 3)\nc = if a > 5 then 1 else a + 1")
        self.assertEqual([root.text for root in page.find("msqrt")], ["a", "4"])
        self.assertEqual(page.find("munderover")[0].text, "∑i=13")
        self.assertEqual([line.text for line in page.find("mtr")], ["1ifa>5", "a+1otherwise"])
        self.assertIn("=4+1 = 5", page.text)

    def test_a_rate_keeps_the_branch_that_is_not_taken_at_the_start(self) -> None:
        page = self.page("drive_start d { motor_inertia = 1 kg*m^2; machine_inertia = 1 kg*m^2; duration = 1 s\n"
                         "stiffness = 9 N*m/rad; load_torque = 1 N*m; motor_speeds = [0, 900] rpm\n"
                         "motor_torques = [5, 0] N*m }")
        slip = "motor_speed−machine_speed"
        rate = next(f for f in page.find("div", "formula") if f.text.startswith("twist′"))
        self.assertEqual([line.text for line in rate.find("mtr")],
                         [f"{slip}ifmax(twist1rad,{slip}1rad/s)>0", "0otherwise"])

    def test_sources_limits_warnings_and_sampling_are_stated(self) -> None:
        page = self.page("## A rod.\n## Source: a handbook.\n## Limits: slender ones.\nkind rod { input a: Number }\n"
                         "rod r { a = ? in -5 .. 5 }\nrequire r.a^2 == 4\nf ~ normal(1, sd = 1)\n"
                         'p = probability(f > 2, method = "monte_carlo", samples = 1e4)')
        for words in ("Source: a handbook.", "Limits: slender ones.", "Monte Carlo, 10000 samples", "± 0.003"):
            self.assertIn(words, page.text)
        self.assertIn("Warning:", page.find("div", "verdict")[0].text)
        self.assertIn("r.a", page.find("div", "warning")[0].text)

    def test_a_users_text_stays_text(self) -> None:
        text = "</title><script>alert(1)</script><img src=x> &amp; =1+1"
        design = (f'## {text}\n\n## {text}\nkind k {{ input t: Text; y = if t == "{text}" then 1 else 2 }}\n'
                  f'k a {{ t = "{text}" }}\ncheck "{text}": a.y > 1\n'
                  f'sweep s {{ vary a.t in ["{text}", "b"]; show a.y }}\n'
                  f'plot "{text}" {{ x = "{text}"; y = "{text}"; bars "{text}": ["<i>"], [1]; line "<b>": 0, 1 }}')
        self.write("<b>.cam", design)
        done = camc.run("report", "<b>.cam", "-o", "-", "--set", f'a.t = "{text}"', cwd=self.folder)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertNotRegex(done.stdout, "<script|<img|<i>")
        page = parse(done.stdout)
        self.assertEqual(page.find("h1")[0].text, "<b>.cam")
        self.assertIn(text, page.find("tr", "fails")[0].text)
        self.assertEqual(page.figure(text).find("svg")[0].attributes["aria-label"], text)

    def test_it_is_the_same_from_any_folder_with_any_threads(self) -> None:
        path = self.write("parts/a.cam", BAR + "f ~ normal(1, sd = 1)\np = probability(f > 2)\n"
                          "sweep s { vary load in 1 kN .. 20 kN step 1 kN }")
        first = camc.run("report", path, "-o", "-", "--threads", "1").stdout
        camc.run("report", "a.cam", "-o", "a.html", "--threads", "3", cwd=path.parent)
        self.assertEqual((path.parent / "a.html").read_text(), first)
        self.assertNotIn(str(self.folder), first)

    def test_nothing_is_lost(self) -> None:
        data = self.write("f.csv", "force [N]\n1\n2\n")
        design = self.write("a.cam", 'most = max(column("f.csv", "force"))\nx = ? in 0 .. 1\ny = 0.5\nrequire x == y')
        old = self.write("old.html", "signed")
        for target, setting, status in ((design, "y=0.5", 2), (data, "y=0.5", 2), (old, "y=2", 3), (old, "y=z", 2)):
            before = target.read_text()
            self.assertEqual(camc.run("report", design, "-o", target, "--set", setting).returncode, status)
            self.assertEqual(target.read_text(), before)
        self.assertEqual(len(list(self.folder.iterdir())), 3)

    def test_a_huge_design_gives_a_bounded_report_with_its_failure(self) -> None:
        design = "kind k { input a: Number; b = a^2 + 1; check b < 1500^2 }\n" + "".join(
            f"k i{i} {{ a = {i} }}\n" for i in range(1, 1501)) + "long = " + " + ".join(["i1.b"] * 5000)
        html = self.html(design, exit=1)
        self.assertLess(len(html), 2_500_000)
        page = parse(html)
        self.assertIn("i1500", page.find("tr", "fails")[0].text)
        self.assertIn("are left out", page.text)


class Pictures(ReportCase):
    def test_a_point_stands_where_the_axes_say(self) -> None:
        for scale, log in (("linear", False), ("log", True)):
            figure = self.page(f'plot "p" {{ scale = "{scale}"; x = "gap"; line "l": [1, 900] mm, [2, 5000] N\n'
                               'points "q": 0.3 m, 0.7 kN }').figure("p")
            x, y = strokes(figure.find("path", "mark")[1])[0][0]
            self.assertClose(reading(figure, "x", x, log), 300, 0.01)
            self.assertClose(reading(figure, "y", y, log), 700, 0.01)
            self.assertIn("gap [mm]", figure.text)

    def test_a_probability_plot_is_labelled_in_per_cent_on_its_laws_paper(self) -> None:
        lives = [1200, 1900, 2300, 2900, 3600, 4100, 5200]
        laws: dict[str, Callable[[float], float]] = {"Weibull": lambda p: math.log(-math.log(1 - p)),
                                                     "Lognormal": NormalDist().inv_cdf}
        for law, quantile in laws.items():
            figure = self.page(f"{law.lower()}_fit f {{ failures = {lives} h }}").figure(f"{law} probability plot")
            self.assertIn("share failed [%]", figure.text)
            ticks = {float(label.text): float(label.attributes["y"]) - 4 for label in figure.find("text")
                     if label.attributes["text-anchor"] == "end"}
            slope = (ticks[90] - ticks[10]) / (quantile(0.9) - quantile(0.1))
            # Bernard's median ranks.
            ranks = [(i - 0.3) / (len(lives) + 0.4) for i in range(1, len(lives) + 1)]
            points = [stroke[0][1] for stroke in strokes(figure.find("path", "mark")[0])]
            self.assertEqual(len(points), len(lives))
            for share, place in [*((share / 100, place) for share, place in ticks.items()), *zip(ranks, points)]:
                self.assertAlmostEqual(place, ticks[10] + slope * (quantile(share) - quantile(0.1)), delta=0.5)

    def test_a_probability_scale_takes_only_lines_and_points_of_shares(self) -> None:
        for mark in ('points "p": [1, 2], [1, 2] mm', 'bars "b": [1, 2], [10, 20] %'):
            self.assertEqual(self.solved(f'plot "p" {{ scale = "normal"; {mark} }}', exit=2).codes, ["bad-plot"])
        figure = self.page('plot "p" { scale = "normal"; points "failed": [1, 2, 3], [10, 50, 90] % }').figure("p")
        low, middle, high = (stroke[0][1] for stroke in strokes(figure.find("path", "mark")[0]))
        self.assertAlmostEqual(low - middle, middle - high, delta=0.2)

    def test_a_cam_layout_draws_a_falling_ramp_falling(self) -> None:
        for moves, heights in [("down up up", [2, 0, 3, 7]), ("", [1, 3, 0, 4])]:
            ways = [f'moves = "{way}"' for way in moves.split()] or [""] * 3
            cams = "".join(f"cam c{i} {{ angle = 45 deg; lift = {i + 2} mm; {ways[i]} }}\n" for i in range(3))
            figure = self.page(f"cam_system s {{\n{cams}}}").figure("Cam layout")
            (corners,) = strokes(*figure.find("path", "mark"))
            per_mm = (corners[-1][0] - corners[0][0]) / 9
            floor = max(y for _, y in corners)
            self.assertEqual([round((floor - y) / per_mm, 1) for _, y in corners], heights)
            self.assertEqual("in turn" in figure.text, not moves)

    def test_an_equal_scale_keeps_a_shape_even_in_two_units(self) -> None:
        for heights in ("[0, 0, 10] mm", "[0, 0, 1] cm"):
            figure = self.page(f'plot "p" {{ scale = "equal"; line "l": [0, 40, 40] mm, {heights} }}').figure("p")
            left, corner, top = strokes(figure.find("path", "mark")[0])[0]
            self.assertClose((corner[0] - left[0]) / (corner[1] - top[1]), 4, 0.01)

    def test_a_long_line_is_thinned_but_keeps_its_peak_and_its_gap(self) -> None:
        figure = self.page('xs = [i for i in 1 .. 200_000]\nplot "p" { line "l": xs / 1000, '
                           "sin(xs * 1 rad) + (if xs == 77_777 then 8 else 0)"
                           " + 0 * sqrt(abs(xs - 150_000) - 9000) }").figure("p")
        line = strokes(figure.find("path", "mark")[0])
        self.assertEqual(len(line), 2)
        self.assertLess(len(line[0]) + len(line[1]), 3000)
        x, y = min(line[0], key=lambda point: point[1])
        self.assertClose(reading(figure, "x", x), 77.777, 0.01)
        self.assertClose(reading(figure, "y", y), 8 + math.sin(77777), 0.01)

    def test_a_histogram_adds_up_its_weights(self) -> None:
        figure = self.page('xs = [i / 10 for i in 0 .. 999]\nplot "p" { histogram "h": xs, 2 }').figure("p")
        tops = [bar[0][1] for bar in strokes(figure.find("path", "mark")[0])]
        self.assertClose(sum(reading(figure, "y", top) for top in tops), 2000, 0.01)

    def test_extreme_and_empty_plots_do_no_harm(self) -> None:
        html = self.html('plot "a" { line "l": [1e-300, 1e299], [-1e299, 1e299]; points "p": 1, infinity }\n'
                         'plot "b" { scale = "equal"; points "p": 0, 0 }\n'
                         'plot "c" { scale = "log"; line "l": [0, 1], -1 }\n'
                         'plot "d" { scale = "log"; bars "b": [1e-200, 1e200], [1e-200, 1e200] }\n'
                         'plot "e" { histogram "h": [0], [3] }\nplot "f" { line "l": [1, 1 + 1e-8], [1e-320, 2e-320] }')
        self.assertNotRegex(html, r"\b(nan|inf)")
        self.assertEqual(len(parse(html).find("figure")), 5)
        self.assertIn("“c” has no point that can be drawn", html)

    def test_a_sweep_of_millions_is_a_small_curve(self) -> None:
        html = self.html(BAR + "sweep s { vary load in 1 kN .. 30 kN step 0.001 N; show d }")
        self.assertLess(len(html), 40_000)
        self.assertIn("29000001 rows, of which 500", html)
        figure = parse(html).figure("d")
        x, y = strokes(figure.find("path", "mark")[0])[0][-1]
        self.assertClose(reading(figure, "x", x), 30, 0.01)
        self.assertClose(reading(figure, "y", y), math.sqrt(4 * 30e3 / (math.pi * 150)), 0.01)
        first_failure = strokes(figure.find("path", "mark")[1])[0][0][0]
        self.assertClose(reading(figure, "x", first_failure), 150 * math.pi * 36 / 1000, 0.04)

    def test_two_axes_give_curves_if_one_is_short_and_else_a_map(self) -> None:
        design = "a = 1\nb = 2\ny = sqrt(a * b - 1)\nsweep s {{ vary a in 0 .. 9 step 0.001; vary b in {}; show y }}"
        keys = self.page(design.format("[2, 3]")).figure("y").find("g", "key")
        self.assertEqual([key.text for key in keys], ["b = 2", "b = 3", "this design"])
        html = self.html(design.format("1 .. 9 step 0.001"))
        self.assertLess(len(html), 80_000)
        self.assertGreater(len(parse(html).figure("y").find("path", "band")), 5)
        self.assertIn("no solution", parse(html).figure("y").text)

    def test_a_map_marks_the_design_only_on_a_slice_that_holds_it(self) -> None:
        for own, values, held, marked in [("0.3 mm", "0.1 mm .. 0.9 mm step 0.1 mm", "0.3 mm", True),
                                          ("1 in", "[25.4, 30, 40] mm", "25.4 mm", True),
                                          ("0.35 mm", "0.1 mm .. 0.9 mm step 0.1 mm", "0.5 mm", False),
                                          ("2 mm", "[1] mm", "1 mm", False),
                                          ('"z"', '["x", "y", "z"]', "z", True), ('"w"', '["x", "y", "z"]', "y", False),
                                          ("steel_65g", "[steel_65g, music_wire, steel_51crv4]", "steel_65g", True)]:
            page = self.page(f"a = 2\nb = 3\nc = {own}\ny = a * b\n"
                             f"sweep s {{ vary a in 1 .. 20; vary b in 1 .. 20; vary c in {values}; show y }}")
            self.assertIn(f"with c = {held}.", page.find("p", "lead")[-1].text)
            self.assertEqual("this design" in page.figure("y").text, marked, own)
            self.assertEqual(f"is not marked, since it has c = {own}." in page.text, not marked, own)

    def test_a_curve_at_another_held_value_does_not_mark_the_design(self) -> None:
        page = self.page("a = 2\nb = 3\ny = a * b\nsweep s { vary a in 1 .. 20; vary b in [7]; show y }")
        self.assertNotIn("this design", page.figure("y").text)

    def test_the_examples_have_the_librarys_pictures(self) -> None:
        titles = set()
        for name in ("longer_life", "compliant_faces", "logger_life", "mill_log", "ko2_spring", "smallest_disc_cam"):
            html = camc.run("report", f"examples/{name}.cam", "-o", "-").stdout
            self.assertNotRegex(html, r'<script|<link|src=|href="[^#]|url\([^#]|@import')
            titles |= {caption.text.rpartition(": ")[2] for caption in parse(html).find("figcaption")}
        tests = self.page("sn_fit f { stresses = [300, 300, 250, 250, 200] MPa; lives = [1e5, 2e5, 9e5, 2e6, 1e7]\n"
                          "runout = 1e7 }").figure("S-N tests")
        self.assertEqual([len(strokes(mark)) for mark in tests.find("path", "mark")], [4, 1, 1])
        self.assertEqual({"Working point on the S-N line", "Load spectrum", "Damage by part", "Cam layout",
                          "The face under load", "Stress against strength", "History", "Cycles by range",
                          "Lognormal probability plot", "Torque in the link", "Speeds", "Lift", "Velocity",
                          "Acceleration", "Pressure angle", "Outline"} - titles, set())
