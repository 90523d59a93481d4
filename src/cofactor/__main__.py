"""`python -m cofactor` is the `cofactor` command."""

from cofactor.cli.app import main

if __name__ == "__main__":
    main()
