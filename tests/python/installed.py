"""What the tests of the packages and of the completions share."""
import re
import subprocess
from pathlib import Path

import camc

BUILD = camc.BINARY.parent


def output(*command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=camc.TIMEOUT)
    assert done.returncode == 0, f"{command}: {done.stdout}{done.stderr}"
    return done.stdout


def commands() -> list[str]:
    return [line.split()[0] for line in camc.run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0].splitlines()]


def options(command: str) -> set[str]:
    return set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", camc.run(command, "--help").stdout, re.MULTILINE))
