"""The library that every document starts with: one `.hcc` module a topic, and their loader."""

import os

from hcongr.prelude.loader import install

install(os.path.dirname(__file__))
