"""`python -m hcongr` is the `hcongr` command."""

import runpy

if __name__ == "__main__":
    runpy.run_module("hcongr_server", run_name="__main__")
