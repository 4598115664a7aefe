"""A proof term as `have`s and `calc`s, for a document or for plain Lean.

`calculation` lays the proof out as a template: text with holes for terms. `proof_script` fills the
holes with hcongr's printer. In Lean, `hcongr?` fills them with Lean's.
"""

from hcongr.explain.calc.plain_lean import Host, calc_template
from hcongr.explain.calc.template import Hole, Template

__all__ = ["Hole", "Host", "Template", "calc_template"]
