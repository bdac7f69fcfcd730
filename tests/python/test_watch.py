"""`--watch`: a run for each save, however the editor makes it, until Ctrl-C."""
import os
import queue
import signal
import subprocess
import threading
import time

import camc


class Watch(camc.TestCase):
    def start(self, *args: str) -> None:
        self.process = subprocess.Popen([camc.BINARY, *args, "--watch"], cwd=self.folder, stdout=subprocess.PIPE,
                                        stderr=subprocess.STDOUT, text=True, start_new_session=True)
        self.addCleanup(self.process.__exit__, None, None, None)
        self.addCleanup(self.process.terminate)
        self.lines: queue.Queue[str] = queue.Queue()
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self) -> None:
        for line in self.process.stdout or []:
            self.lines.put(line)

    def until(self, wanted: str) -> str:
        """All that is printed up to the end of the first run that prints `wanted`."""
        text = ""
        while not (wanted in text and text.endswith("Ctrl-C stops.\n")):
            text += self.lines.get(timeout=camc.TIMEOUT)
        return text

    def replace(self, name: str, text: str) -> None:
        self.write("draft", text).replace(self.folder / name)

    def stop(self) -> None:
        """As a terminal does, to the whole group. Nothing of it may be left."""
        os.killpg(self.process.pid, signal.SIGINT)
        self.assertEqual(self.process.wait(camc.TIMEOUT), 0)
        self.reader.join()
        self.assertRaises(ProcessLookupError, os.killpg, self.process.pid, 0)

    def test_solve_follows_every_kind_of_save(self) -> None:
        design = self.write("a.cam", "y = 2 * 1 mm\n")
        self.start("solve", "a.cam")
        self.assertIn("Solved. Watching 1 file;", self.until("y  2 mm"))
        self.write("a.cam", "y = 2 * 2 mm\n")
        self.until("y  4 mm")
        for number in (3, 4):
            self.replace("a.cam", f"y = 2 * {number} mm\n")
            self.until(f"y  {2 * number} mm")
        self.replace("a.cam", "y = (2 *\n")
        self.assertIn("Not solved.", self.until("error["))
        design.rename(self.folder / "a.cam~")
        self.until("cannot read `a.cam`")
        self.write("a.cam", "y = 2 * 5 mm\ncheck y < 1 mm\n")
        self.assertIn("Solved; a check fails.", self.until("y  10 mm"))
        self.stop()

    def test_it_follows_the_files_that_the_design_reads_even_before_they_exist(self) -> None:
        self.write("a.cam", 'use "parts/b.cam"\ny = k * max(column("f.csv", "force"))\n')
        self.write("real.csv", "force [N]\n3\n")
        (self.folder / "f.csv").symlink_to("real.csv")
        self.start("solve", "a.cam")
        self.until("cannot read `parts/b.cam`")
        self.write("parts/b.cam", "k = 2\n")
        self.assertIn("Watching 3 files", self.until("y  6 N"))
        self.replace("real.csv", "force [N]\n4\n")
        self.until("y  8 N")
        self.stop()

    def test_a_report_is_renewed_and_a_mistake_leaves_the_last_one(self) -> None:
        self.write("a.cam", "## Title: First\ny = 1\n")
        self.start("report", "a.cam", "-o", "a.html")
        self.until("Wrote a.html.")
        self.replace("a.cam", "## Title: Second\ny = z\n")
        self.until("a.html is not renewed.")
        self.assertIn("<h1>First</h1>", (self.folder / "a.html").read_text())
        self.replace("a.cam", "## Title: Third\ny = 2\n")
        self.until("Wrote a.html.")
        self.assertIn("<h1>Third</h1>", (self.folder / "a.html").read_text())
        self.stop()
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a.cam", "a.html"])

    def test_a_save_or_ctrl_c_ends_a_run_that_is_under_way(self) -> None:
        # The pauses only make it likely that the run has begun. The test holds without them.
        slow = 'f ~ normal(0, sd = 1)\np = probability(f > 0, method = "monte_carlo", samples = 1e10)\n'
        self.write("a.cam", slow)
        self.start("solve", "a.cam", "--threads", "1")
        time.sleep(0.3)
        self.replace("a.cam", "y = 2 * 1 mm\n")
        self.assertEqual(self.until("y  2 mm").count("Watching"), 1)
        self.replace("a.cam", slow)
        time.sleep(0.3)
        self.stop()
        self.assertTrue(self.lines.empty())

    def test_what_cannot_be_saved_again_is_refused(self) -> None:
        for design, code in (("-", "bad-command"), ("none.cam", "missing-file")):
            done = camc.run("solve", design, "--watch", cwd=self.folder)
            self.assertEqual(done.returncode, 2)
            self.assertIn(code, done.stderr)
