"""What `cmake --install` and the packages put on a machine, and that it works there with nothing else."""
import json
import math
import re
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import camc
from installed import BUILD, commands, options, output

STATION = camc.ROOT / "examples/cam_station.cam"
needs_release = unittest.skipUnless((BUILD / "CPackConfig.cmake").exists() and not camc.SANITIZED,
                                    "needs the release's build folder")


class Away(camc.TestCase):
    def assertSolvesTheStation(self, binary: Path, station: Path) -> None:
        solved = json.loads(output(binary, "solve", station, "--format", "json", cwd=self.folder, env={"PATH": ""}))
        self.assertIn(True, [check["passed"] for check in solved["checks"]])
        self.assertNotIn(False, [check["passed"] for check in solved["checks"]])


@needs_release
class Binary(camc.TestCase):
    def libraries(self) -> list[Path]:
        return [Path(path) for path in re.findall(r"(/\S+) \(0x", output("ldd", camc.BINARY))]

    def test_it_needs_only_the_c_runtime_of_glibc_2_35(self) -> None:
        self.assertLessEqual({path.name for path in self.libraries()},
                             {"libc.so.6", "libm.so.6", "ld-linux-x86-64.so.2"})
        versions = re.findall(r"GLIBC_2\.(\d+)", output("readelf", "--version-info", camc.BINARY))
        self.assertLessEqual(max(map(int, versions)), 35)

    def test_in_a_root_that_holds_nothing_else(self) -> None:
        enter = ["unshare", "--map-root-user", f"--root={self.folder}"]
        if subprocess.run([*enter[:2], "true"], capture_output=True).returncode != 0:
            self.skipTest("needs user namespaces")
        for library in self.libraries():
            self.write(str(library.relative_to("/")), library.read_bytes()).chmod(0o755)
        shutil.copy(camc.BINARY, self.folder)
        self.write("wide.csv", "Сила [N]\n1\n2\n".encode("utf-16"))
        self.write("cyrillic.csv", "Сила [N]\n4\n8\n".encode("cp1251"))
        self.write("western.csv", "Stärke [N]\n16\n32\n".encode("cp1252"))
        self.write("a.cam", """
            total = sum(column("wide.csv", "Сила") + column("cyrillic.csv", "Сила") + column("western.csv", "Stärke"))
            angle ~ uniform(0 deg, 90 deg)
            chance = probability(tan(angle) > sqrt(3))""")
        values = json.loads(output(*enter, "/camc", "solve", "a.cam", "--format", "json"))["values"]
        self.assertEqual(values["total"]["si"], 63)
        self.assertTrue(math.isclose(values["chance"]["si"], 1 / 3, rel_tol=0.03))


@needs_release
class Install(Away):
    def test_the_archive_works_wherever_it_is_unpacked(self) -> None:
        output("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "TGZ", "-B", self.folder / "made")
        (archive,) = self.folder.glob("made/camc-*.tar.gz")
        prefix = self.folder / "my tools"
        prefix.mkdir()
        output("tar", "--extract", "--file", archive, "--directory", prefix, "--strip-components=1")
        self.assertSolvesTheStation(prefix / "bin/camc", prefix / "share/doc/camc/examples" / STATION.name)

    def test_into_any_prefix(self) -> None:
        output("cmake", "--install", BUILD, "--prefix", self.folder / "my tools")
        self.assertEqual(output(self.folder / "my tools/bin/camc", "--version"), camc.run("--version").stdout)
        self.assertTrue((self.folder / "my tools/share/man/man1/camc.1.gz").exists())

    @unittest.skipUnless(shutil.which("npm"), "needs npm")
    def test_the_extension_holds_all_that_it_runs(self) -> None:
        asked = ["npm", "view", "--fetch-retries=0", "--fetch-timeout=20000", "vscode-languageclient@9.0.1", "version"]
        if subprocess.run(asked, capture_output=True).returncode != 0:
            self.skipTest("needs npm's registry")
        vsix = self.folder / "camc.vsix"
        output("cmake", f"-DSOURCE={camc.ROOT}", f"-DBINARY={camc.BINARY}", f"-DOUTPUT={vsix}",
               "-P", camc.ROOT / "cmake/package/Vsix.cmake")
        with zipfile.ZipFile(vsix) as archive:
            archive.extractall(self.folder)
            mode = archive.getinfo("extension/camc").external_attr >> 16
        extension = self.folder / "extension"
        manifest = json.loads((extension / "package.json").read_text())
        identity = ElementTree.parse(self.folder / "extension.vsixmanifest").findall(".//{*}Identity")[0]
        self.assertEqual((identity.get("Id"), identity.get("Version")), (manifest["name"], manifest["version"]))
        for path in (manifest["main"], manifest["contributes"]["grammars"][0]["path"], "third-party-notices.txt",
                     "node_modules/vscode-languageclient/node.js"):
            self.assertTrue((extension / path).is_file(), path)
        (extension / "camc").chmod(mode & 0o777)
        self.assertSolvesTheStation(extension / "camc", Path(shutil.copy(STATION, self.folder)))


@needs_release
@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs dpkg-dev")
class Package(Away):
    package: Path
    usr: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="camc-")))
        output("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "DEB", "-B", scratch)
        (cls.package,) = scratch.glob("camc_*.deb")
        output("dpkg-deb", "--extract", cls.package, scratch / "root")
        cls.usr = scratch / "root/usr"

    def test_it_solves_anywhere_with_an_empty_path(self) -> None:
        self.assertSolvesTheStation(self.usr / "bin/camc", self.usr / "share/doc/camc/examples" / STATION.name)

    def test_it_needs_only_the_c_runtime(self) -> None:
        self.assertRegex(output("dpkg-deb", "--field", self.package, "Depends"), r"^libc6 \(>= 2\.3[45]\)$")

    @unittest.skipUnless(shutil.which("lintian"), "needs lintian")
    def test_lintian_finds_no_error_but_static_linking(self) -> None:
        output("lintian", "--suppress-tags", "embedded-library", "--fail-on", "error", self.package)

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
        done = subprocess.run(["man", "--warnings", "--local-file", self.usr / "share/man/man1/camc.1.gz"],
                              capture_output=True, text=True)
        self.assertEqual(done.stderr, "")
        sections = {text.split()[0]: text for text in re.split(r"^   camc ", done.stdout, flags=re.MULTILINE)[1:]}
        self.assertEqual(list(sections), commands())
        for command, text in sections.items():
            self.assertEqual({option for option in options(command) if option not in text}, {"--help"}, command)
