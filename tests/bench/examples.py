"""How long each example takes to check and to solve. An editor shows mistakes after the one, and values after both."""
from harness import CAMC, HERE, compare


def main() -> None:
    folder = HERE.parents[1] / "examples"
    for command in ("check", "solve"):
        compare(f"camc {command}", {str(path.relative_to(folder)): [CAMC, command, path]
                                    for path in sorted(folder.rglob("*.cam"))}, runs=3)


if __name__ == "__main__":
    main()
