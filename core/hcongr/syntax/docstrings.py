"""Doc comments, `/-- … -/`. They are read from the text, since editing one checks nothing again."""

from inspect import cleandoc

from hcongr.syntax.lexer import comments


def doc_comment(before: str) -> str:
    """The doc comment of the command, constructor or field that follows the text `before`.

    That text must not begin inside a comment. The answer is empty if there is none.
    """
    end = len(before.rstrip().removesuffix("|"))
    for start, after in reversed(comments(before)):
        if before[after:end].strip():
            break
        if before.startswith("/--", start) and after - start >= len("/---/"):
            return cleandoc(before[start + len("/--") : after - len("-/")]).strip()
        end = start
    return ""
