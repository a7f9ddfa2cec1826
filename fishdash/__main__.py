"""`python -m fishdash` is the `fishdash` command."""

from fishdash.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
