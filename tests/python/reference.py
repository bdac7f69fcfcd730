"""Writes the library's reference in docs/ anew, with the camc that the tests use: python3 tests/python/reference.py"""
from pathlib import Path

import camc

FOLDER = camc.ROOT / "docs/library"


def pages() -> dict[Path, str]:
    """What each page of the reference should hold."""
    names = {FOLDER.with_suffix(".md"): "stdlib"}
    for subject in {path.parent.name for path in camc.ROOT.glob("stdlib/*/*.cam")}:
        names[FOLDER / f"{subject}.md"] = f"stdlib/{subject}"
    texts = {}
    for path, name in names.items():
        done = camc.run("doc", name, "--format", "markdown")
        if done.returncode != 0:
            raise RuntimeError(f"is {camc.BINARY} up to date?\n{done.stderr}")
        texts[path] = done.stdout
    return texts


def main() -> None:
    texts = pages()
    FOLDER.mkdir(exist_ok=True)
    for path in set(FOLDER.glob("*.md")) - set(texts):
        path.unlink()
    for path, text in texts.items():
        path.write_text(text)


if __name__ == "__main__":
    main()
