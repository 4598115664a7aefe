"""The trusted part of hcongr. It imports nothing else of the project.

A term points at the declarations and variables that it mentions, so there is no environment:
a declaration that does not exist yet cannot be cited, and a term's type depends on the term alone.
"""
