"""Random edits of the kinds that people make, to a text with a little of everything."""

SOURCE = """\
-- A little of everything.
universe u
axiom G : Type
axiom op : G → G → G
axiom e : G
infixl:70 " ⋆ " => op
@[ematch] axiom unit (x : G) : e ⋆ x = x
inductive Tree (α : Type u) where
  | leaf
  | node (l : Tree α) (x : α)
structure Point where
  x : Nat
  y : Nat
class Pointed (α : Type) where
  point : α
instance : Pointed G where
  point := e
def Point.sum (s : Point) := s.x + s.y
variable (f : G → G) (a b c : G)
theorem one (h : a = b) : f a ⋆ c = f b ⋆ c := by cc
section Inner
variable (ab : a = b) /- a /- nested -/ comment -/
prefix:75 "∼" => f
theorem two : ∼a = ∼b := by cc only [ab]
variable (bc : b = c) (ac : a = c)
example : e ⋆ a = c := by ematch
theorem open_goal : f a = a := by cc
end Inner
set_option ematch.rounds 3
theorem three (h : b = a) : f a = f b := two f a b h.symm
example (s t : Tree G) (h : s.node a = t.node b) : a = b := by cc
example : ∀ x : G, x = e → let y := f x; y = f e := by cc
example : Pointed.point = e := by cc
#check fun s : Point => s.sum
example : f c = c := by ematch [open_goal]
"""

LINES = [
    *SOURCE.splitlines(keepends=True),
    "section\n",
    "end\n",
    "variable (a : G)\n",
    "variable (ab : f a = a)\n",
    "variable (no : a ≠ b)\n",
    "axiom fixed : ∀ x, f x = x\n",
    "axiom also : a = c\n",
    'infixr:60 " ⋆ " => fun x y : G => x\n',
    'infixl:65 " c " => op\n',
    "set_option ematch.rounds 0\n",
    "@[ematch] theorem idle (x : G) : f x = x := sorry\n",
    "@[instance] axiom small : Subsingleton G\n",
    "def Nat := G\n",
    "-- theorem in a comment\n",
]
_WORDS = '( ) [ ] ⟨ : := = ≍ → , . " @[ # /- -/ -- ⋆ 0 ✝ \\ a b f h x _ by cc fun ∀ end theorem'
PIECES = [*_WORDS.split(), " ", "\n", "\n  ", "\r\n", " /- note -/ ", " -- note\n"]


def edited(text, rng):
    return rng.choice(EDITS)(text, rng)


def _type(text, rng):
    at = rng.randint(0, len(text))
    return text[:at] + rng.choice(PIECES) + text[at:]


def _delete(text, rng):
    at = rng.randint(0, len(text))
    return text[:at] + text[at + rng.choice((1, 1, 3, 10, 80)) :]


def _replace_word(text, rng):
    words = text.split(" ")
    words[rng.randrange(len(words))] = rng.choice(words + list("abce") * 30)
    return " ".join(words)


def _respace(text, rng):
    words = text.split(" ")
    words[rng.randrange(len(words))] += rng.choice((" ", "\n", "\n   ", " /- c -/", " -- c\n "))
    return " ".join(words)


def _change_lines(text, rng):
    lines = text.splitlines(keepends=True) or [""]
    at, new = rng.randrange(len(lines)), rng.choice(LINES)
    line = lines.pop(at)
    half_typed = new[: rng.randrange(len(new))] + "\n"
    lines.insert(at, rng.choice(("", "-- " + line, new + line, new + line, half_typed + line)))
    return "".join(lines)


def _move_line(text, rng):
    lines = text.splitlines(keepends=True) or [""]
    lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
    return "".join(lines)


EDITS = [_type, _delete, _replace_word, _respace, _change_lines, _change_lines, _move_line]
