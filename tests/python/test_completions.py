"""The completions of bash, fish and zsh."""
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


@unittest.skipUnless(shutil.which("fish"), "needs fish")
class Fish(Bash):
    def complete(self, line: str) -> set[str]:
        printed = output("fish", "--no-config", "-c", "source $argv[1]; complete -C $argv[2]",
                         SCRIPTS / "completion.fish", f"camc {line}", cwd=self.folder,
                         env={"HOME": str(self.folder / ".home"), "PATH": f"{BUILD}:/usr/bin:/bin"})
        return {entry.split("\t")[0] for entry in printed.splitlines()}


@unittest.skipUnless(shutil.which("zsh"), "needs zsh")
class Zsh(Bash):
    # The completion system runs only on a terminal, so its three functions are stood in for.
    SCRIPT = '''compadd() { print -l -- ${(M)${(P)2}:#$PREFIX*} }
                _describe() { print -l -- ${${(P)2}%%:*} }
                _files() { print -l -- ${~2} }
                words=("$@"); CURRENT=$#; PREFIX=$words[-1]; source $0'''

    def complete(self, line: str) -> set[str]:
        printed = output("zsh", "-f", "-c", self.SCRIPT, SCRIPTS / "completion.zsh", camc.BINARY, *line.split(" "),
                         cwd=self.folder)
        return set(printed.splitlines())
