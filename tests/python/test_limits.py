"""Each limit on a design's size, from both sides: within it the answer is right, and past it the refusal is clear."""
import json
import resource
import subprocess

import camc


def chain(length: int) -> list[str]:
    return ["x0 = 0"] + [f"x{i} = x{i - 1} + 1" for i in range(1, length + 1)]


def nested(depth: int) -> str:
    return "kind k { n = 1 + sum(p.n for p in parts) }\n" + "k a { " * depth + "}" * depth


class Limits(camc.TestCase):
    def assertRefused(self, text: str, code: str) -> None:
        def cap() -> None:
            if not camc.SANITIZED:
                resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        done = subprocess.run([camc.BINARY, "solve", self.write("a.cam", text), "--format", "json"],
                              capture_output=True, text=True, preexec_fn=cap)
        self.assertEqual(done.returncode, 2)
        self.assertIn(code, [diagnostic["code"] for diagnostic in json.loads(done.stdout)["diagnostics"]])

    def test_a_long_chain_in_either_order(self) -> None:
        length = 4_000 if camc.SANITIZED else 20_000  # its stack frames are several times as large
        for lines in [chain(length), chain(length)[::-1]]:
            self.assertEqual(self.solved("\n".join(lines)).si(f"x{length}"), length)

    def test_a_long_chain_from_an_unknown(self) -> None:
        lines = ["x0 = ? in -10 .. 10", *chain(20_000)[1:], "require x20000 == 20003"]
        self.assertClose(self.solved("\n".join(lines)).si("x0"), 3)

    def test_depth_of_definitions(self) -> None:
        lines = [f"x{i} = {'-(' * 10}x{i + 1}{')' * 10}" for i in range(60_000)]
        self.assertRefused("\n".join(lines) + "\nx60000 = 1", "too-deep")

    def test_size_when_written_out(self) -> None:
        def doubling(depth: int) -> str:
            calls = "".join(f"fn f{i}(x) = f{i - 1}(x) + f{i - 1}(x)\n" for i in range(1, depth + 1))
            return f"fn f0(x) = x\n{calls}y = f{depth}(1)"
        self.assertEqual(self.solved(doubling(12)).si("y"), 2**12)
        self.assertRefused(doubling(60), "design-too-large")

    def test_list_length(self) -> None:
        self.assertEqual(self.solved("n = count([i for i in 1 .. 1e8])").si("n"), 1e8)
        self.assertRefused("n = count([i for i in 0 .. 1e8])", "out-of-range")

    def test_instance_count(self) -> None:
        def instances(count: int) -> str:
            return "kind k { n = 1 }\n" + "".join(f"k a{i} {{}}\n" for i in range(count))
        self.assertEqual(len(self.solved(instances(20_000)).values), 20_000)
        self.assertRefused(instances(20_001), "too-many-instances")

    def test_instance_depth(self) -> None:
        self.assertEqual(self.solved(nested(32)).si("a.n"), 32)
        self.assertRefused(nested(33), "instances-too-deep")
        self.assertRefused("kind k { k inner {} }\nk a {}", "instances-too-deep")

    def test_use_depth(self) -> None:
        for i in range(65):
            self.write(f"f{i}.cam", (f'use "f{i - 1}.cam"\nx{i} = x{i - 1} + 1' if i else "x0 = 1"))
        self.assertEqual(camc.solve_file(self.folder / "f64.cam").si("x64"), 65)
        self.assertRefused('use "f64.cam"', "use-too-deep")

    def test_unknown_count(self) -> None:
        def unknowns(count: int) -> str:
            return "".join(f"x{i} = ? in 0 .. 1e4\nrequire x{i} == {i + 1}\n" for i in range(count))
        self.assertEqual(camc.run("check", "-", text=unknowns(20_000)).returncode, 0)
        self.assertClose(self.solved(unknowns(200)).si("x199"), 200)
        self.assertRefused(unknowns(20_001), "too-many-unknowns")

    def test_error_count(self) -> None:
        self.assertEqual(len(camc.solve("".join(f"x{i} = y{i}\n" for i in range(99))).codes), 99)
        self.assertRefused("".join(f"x{i} = y{i}\n" for i in range(500)), "too-many-errors")

    def test_sweep_rows(self) -> None:
        sweep = "x = 1\ny = 1\nsweep s {{ vary x in 1 .. 1e6; vary y in {} .. 1e6 }}"
        self.assertEqual(camc.run("check", "-", text=sweep.format(1)).returncode, 0)
        self.assertRefused(sweep.format(0), "bad-sweep")
