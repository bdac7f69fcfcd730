"""The completions of bash, fish and zsh."""
import re
import shutil
import unittest

import camc
from installed import BUILD, commands, options, output

SCRIPTS = camc.ROOT / "cmake/package"


class Bash(camc.TestCase):
    def complete(self, line: str) -> set[str]:
        """What the shell offers after `camc LINE`."""
        script = '''source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _camc "$1" "${@: -1}" "${@: -2:1}"
                    printf '%s\\n' "${COMPREPLY[@]}"'''
        printed = output("bash", "-c", script, SCRIPTS / "completion.bash", camc.BINARY, *line.split(" "),
                         cwd=self.folder)
        return set(printed.splitlines())

    def test_commands_and_options_are_those_of_help(self) -> None:
        self.assertLessEqual({"solve", "diff", "lsp"}, set(commands()))
        self.assertEqual(self.complete(""), set(commands()))
        for command in commands():
            self.assertEqual(self.complete(f"{command} --"), options(command))

    def test_values(self) -> None:
        self.write("my design.cam", "")
        self.assertEqual(self.complete("diff --format "), {"text", "json", "markdown"})
        self.assertEqual(self.complete("solve --units "), {"si", "us"})
        self.assertEqual(self.complete("doc helical_s"), {"helical_spring"})
        self.assertEqual(self.complete("solve m"), {"my design.cam"})
        self.assertEqual(self.complete("solve --digits "), {str(digits) for digits in range(1, 18)})

    def test_no_option_takes_a_design_for_its_value(self) -> None:
        self.write("a.cam", "")
        taking = {option: command for command in commands()
                  for option in re.findall(r"^  (?:-\w,)?(--[\w-]+) [A-Z]+\b", camc.run(command, "--help").stdout,
                                           re.MULTILINE)}
        self.assertLessEqual({"--shard", "--step", "--output"}, set(taking))
        del taking["--rev"]  # It needs a repository.
        for option, command in taking.items():
            self.assertNotIn("a.cam", self.complete(f"{command} {option} "), option)

    def test_an_output_is_a_file_that_the_command_writes(self) -> None:
        for ending in ("cam", "html", "md", "dxf", "svg", "csv"):
            self.write(f"a.{ending}", "")
        self.assertEqual(self.complete("report a.cam -o a"), {"a.html", "a.md"})
        self.assertEqual(self.complete("export a.cam lobe -o a"), {"a.dxf", "a.svg", "a.csv"})
        self.assertEqual(self.complete("sweep a.cam --output a"), {"a.csv"})

    def test_doc_offers_a_file_and_then_its_names(self) -> None:
        self.write("own.cam", "kind leaf { input length: Length }\nfn twice(x) = 2 * x\n")
        self.assertIn("own.cam", self.complete("doc own"))
        self.assertEqual(self.complete("doc own.cam "), {"leaf", "twice"})


@unittest.skipUnless(shutil.which("fish"), "needs fish")
class Fish(Bash):
    def complete(self, line: str) -> set[str]:
        printed = output("fish", "--no-config", "-c", "source $argv[1]; complete -C $argv[2]",
                         SCRIPTS / "completion.fish", f"camc {line}", cwd=self.folder,
                         env={"HOME": str(self.folder / ".home"), "PATH": f"{BUILD}:/usr/bin:/bin"})
        return {entry.split("\t")[0] for entry in printed.splitlines()}


@unittest.skipUnless(shutil.which("zsh"), "needs zsh")
class Zsh(Bash):
    # The completion system runs only on a terminal, so its functions are stood in for.
    SCRIPT = '''compadd() { local fit=(${(M)${(P)2}:#$PREFIX*}); print -l -- $fit; (($#fit)) }
                _message() { }
                _describe() { print -l -- ${${(P)2}%%:*} }
                _files() { print -l -- ${~2}(N) }
                words=("$@"); CURRENT=$#; PREFIX=$words[-1]; source $0; true'''

    def complete(self, line: str) -> set[str]:
        printed = output("zsh", "-f", "-c", self.SCRIPT, SCRIPTS / "completion.zsh", camc.BINARY, *line.split(" "),
                         cwd=self.folder)
        return set(printed.splitlines())
