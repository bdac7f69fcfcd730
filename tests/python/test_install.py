"""What `cmake --install` and the .deb put on a machine, and that it works there with nothing else."""
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import camc

BUILD = camc.BINARY.parent
SCRIPTS = camc.ROOT / "cmake/package"


def output(*command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=camc.TIMEOUT)
    assert done.returncode == 0, f"{command}: {done.stdout}{done.stderr}"
    return done.stdout


def commands() -> list[str]:
    return [line.split()[0] for line in camc.run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0].splitlines()]


def options(command: str) -> set[str]:
    return set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", camc.run(command, "--help").stdout, re.MULTILINE))


@unittest.skipUnless((BUILD / "CPackConfig.cmake").exists(), "needs the build folder")
class Install(camc.TestCase):
    def test_into_any_prefix(self) -> None:
        output("cmake", "--install", BUILD, "--prefix", self.folder / "my tools")
        self.assertEqual(output(self.folder / "my tools/bin/camc", "--version"), camc.run("--version").stdout)
        self.assertTrue((self.folder / "my tools/share/man/man1/camc.1").exists())


@unittest.skipUnless((BUILD / "CPackConfig.cmake").exists() and shutil.which("dpkg-shlibdeps"), "needs dpkg-dev")
class Package(camc.TestCase):
    package: Path
    usr: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="camc-")))
        output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", scratch)
        (cls.package,) = scratch.glob("camc_*.deb")
        output("dpkg-deb", "--extract", cls.package, scratch / "root")
        cls.usr = scratch / "root/usr"

    def test_it_solves_anywhere_with_an_empty_path(self) -> None:
        self.write("a.cam", "x = ? in 0 mm .. 9 mm\nrequire x^2 == 4 mm^2\ne = steel_65g.modulus")
        printed = output(self.usr / "bin/camc", "solve", "a.cam", cwd=self.folder, env={"PATH": ""})
        self.assertRegex(printed, r"(?s)x +2 mm.*e +215(000 M| G)Pa")

    def test_it_needs_neither_java_nor_llvm(self) -> None:
        depends = output("dpkg-deb", "--field", self.package, "Depends")
        self.assertIn("libc6", depends)
        self.assertNotRegex(depends + output("ldd", self.usr / "bin/camc"), "(?i)java|jre|llvm|antlr|not found")

    def test_the_binary_is_stripped(self) -> None:
        self.assertNotIn(".symtab", output("readelf", "--sections", self.usr / "bin/camc"))

    def test_it_has_the_manual_the_examples_and_the_editor_files(self) -> None:
        for name in ("doc/camc/docs/library.md", "doc/camc/docs/library/cams.md", "camc/stdlib/cams/disc_cam.cam",
                     "camc/vim/syntax/cam.vim", "camc/vscode/package.json",
                     "bash-completion/completions/camc", "zsh/vendor-completions/_camc"):
            self.assertTrue((self.usr / "share" / name).is_file(), name)
        output(self.usr / "bin/camc", "check", *(self.usr / "share/doc/camc/examples").rglob("*.cam"), cwd=self.folder)

    def test_it_has_the_notices(self) -> None:
        notices = (self.usr / "share/doc/camc/third-party-notices.txt").read_text()
        for words in ("LLVM", "ANTLR", "Mozilla Public License", "utf8proc", "expat", "minizip",
                      "Lohmann", "CLI11", "BSL-1.0"):
            self.assertIn(words.lower(), notices.lower())
        self.assertNotIn("was not on the machine", notices)

    def test_the_man_page_has_every_command_and_option(self) -> None:
        done = subprocess.run(["man", "--warnings", "--local-file", self.usr / "share/man/man1/camc.1"],
                              capture_output=True, text=True)
        self.assertEqual(done.stderr, "")
        sections = {text.split()[0]: text for text in re.split(r"^   camc ", done.stdout, flags=re.MULTILINE)[1:]}
        self.assertEqual(list(sections), commands())
        for command, text in sections.items():
            self.assertEqual({option for option in options(command) if option not in text}, {"--help"}, command)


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
