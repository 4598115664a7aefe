"""`python -m hcongr_server`, which is the `hcongr` command."""

from hcongr_server.cli import main

if __name__ == "__main__":
    main()
