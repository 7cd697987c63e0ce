"""MATLAB text to statements, without comments. Any text gives some: Octave judges their syntax."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

OPENERS = {"if", "for", "parfor", "while", "switch", "try", "do", "unwind_protect"}
CLOSERS = {"end", "until", "end_try_catch", "end_unwind_protect"} | {
    f"end{word}" for word in ("if", "for", "parfor", "while", "switch", "function")
}
_ALONE = {"else", "otherwise", "try", "do", "unwind_protect"} | (CLOSERS - {"until"})
_KEYWORDS = OPENERS | CLOSERS | _ALONE | {"function", "elseif", "case", "catch"}
_DECLARATIONS = {"global", "persistent"}

_TOKEN = re.compile(
    r"""(?P<space>(?:[^\S\n]|[\u200b\ufeff])+)
      | (?P<continuation>(?:\.\.\.|…).*\n?(?:[ \t]*[%\#].*\n)*)
      | (?P<comment>[%\#].*)
      | (?P<number>(?:\d+(?:\.(?![*/\\^'.]))?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)
      | (?P<name>\w+)
      | (?P<sign>\.[*/\\^'’]|[-+*/\\^=~!<>]=|[\s\S])""",
    re.X,
)
_TEXT = re.compile(
    r"""'(?:[^'\n]|'')*+' | "(?:[^"\\\n]|""|\\.)*+" | "[^"\n]*"
      | [‘’][^’'\n]*[’'] | [“”][^”"\n]*[”"]
      | (?P<unfinished>.+)""",
    re.X,
)
_QUOTES = "'\"‘’“”"
_WORDS = re.compile(r"""[ \t]+(?:[A-Za-z'"]|-[A-Za-z])(?:'[^'\n]*'|"[^"\n]*"|[^,;%#\n])*""")
_FUNCTION_LINE = re.compile(r"\n[^\S\n]*function\b")
_BLOCK_MARK = re.compile(r"\s*[%#]([{}])\s*")
_TYPOGRAPHY = str.maketrans("−–‘’“”×∗ˆ˜", "--''\"\"**^~")


class Token(NamedTuple):
    """`words` are the arguments of a command such as `hold on`."""

    kind: Literal["space", "number", "name", "sign", "text", "words"]
    text: str


@dataclass
class Statement:
    line: int
    column: int
    tokens: list[Token] = field(default_factory=list)
    ending: str = ""  # a comma, a semicolon or nothing
    repaired: str = ""  # a character from a word processor that was read as its plain twin

    @property
    def first(self) -> str:
        return self.tokens[0].text

    @property
    def code(self) -> str:
        return "".join(token.text for token in self.tokens)

    @property
    def assigned(self) -> list[str]:
        """The names that it sets: `T` in `T(i) = 0`, both in `[x, T] = f(n)`."""
        names: list[str] = []
        depth, previous = 0, ""
        for kind, text in self.tokens:
            depth += (text in ("(", "{")) - (text in (")", "}"))
            if text in ("=", "+=", "-=", "*=", "/=") and depth == 0:
                return names
            if kind == "name" and depth == 0 and previous != "." and text not in _KEYWORDS:
                names.append(text)
            previous = text
        return []


def statements(text: str) -> list[Statement]:
    return list(_Scanner("\n".join(_without_block_comments(text.split("\n")))).statements())


def mentioned(body: Iterable[Statement]) -> set[str]:
    """Every word that could name a function, even in a string that `feval` or `run` is given."""
    return {word for statement in body for word in re.findall(r"\w+", statement.code)}


def _without_block_comments(lines: list[str]) -> Iterator[str]:
    depth = 0
    for line in lines:
        mark = _BLOCK_MARK.fullmatch(line)
        depth += bool(mark and mark[1] == "{")
        yield "%" if depth else line
        depth -= bool(mark and mark[1] == "}" and depth)


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = self.line_start = 0
        self.line = 1

    def statements(self) -> Iterator[Statement]:
        while self.at < len(self.text):
            statement = Statement(self.line, self.at - self.line_start)
            self._fill(statement)
            if statement.tokens:
                yield statement

    def _fill(self, statement: Statement) -> None:
        tokens = statement.tokens
        brackets: list[str] = []
        while found := _TOKEN.match(self.text, self.at):
            kind, text = found.lastgroup, found[0]
            if kind == "comment":
                self._take(text)
            elif kind in ("space", "continuation"):
                self._take(text)
                if not tokens:
                    return
                statement.repaired += "" if kind != "space" or text.isascii() else "\xa0"
                tokens.append(Token("space", " " * (kind == "space") + " ...\n" * text.count("\n")))
            elif text in (",", ";", "\n") and self._may_end(brackets):
                statement.ending = self._take(text).strip()
                return
            elif kind == "name" and not brackets and _is_keyword(text, tokens):
                if tokens:
                    return
                tokens.append(Token("name", self._take(text)))
                if text in _ALONE and not self.text.startswith((",", ";"), self.at):
                    return
            elif kind == "name":
                tokens.append(Token("name", self._take(text)))
                is_command = len(tokens) == 1 and text not in _DECLARATIONS
                if is_command and (words := _WORDS.match(self.text, self.at)):
                    tokens.append(Token("words", self._take(words[0])))
            elif text in _QUOTES and not (text in "'’" and _transposes(tokens, brackets)):
                tokens.append(self._quoted(statement))
            else:
                plain = self._take(text).translate(_TYPOGRAPHY)
                statement.repaired += text[-1] if plain != text else ""
                tokens.append(Token("number" if kind == "number" else "sign", plain))
                if text in "([{":
                    brackets.append(text)
                elif text in ")]}" and brackets:
                    brackets.pop()

    def _take(self, text: str) -> str:
        self.at += len(text)
        if "\n" in text:
            self.line += text.count("\n")
            self.line_start = self.at
        return text

    def _may_end(self, brackets: list[str]) -> bool:
        """A bracket left open swallows the rest of its function, but not the next one."""
        return not brackets or bool(_FUNCTION_LINE.match(self.text, self.at))

    def _quoted(self, statement: Statement) -> Token:
        found = _TEXT.match(self.text, self.at)
        assert found
        text = self._take(found[0])
        if found["unfinished"]:
            return Token("sign", "`")  # an error too, but one that Octave finds on the right line
        if not text[0].isascii():
            statement.repaired += text[0]
            text = text[0].translate(_TYPOGRAPHY) + text[1:-1] + text[0].translate(_TYPOGRAPHY)
        return Token("text", text)


def _is_keyword(text: str, tokens: list[Token]) -> bool:
    return text in _KEYWORDS and not (tokens and tokens[-1].text == ".")


def _transposes(tokens: list[Token], brackets: list[str]) -> bool:
    """Whether a quote here is a transpose. In `[a 'b']` a space before it makes it a string."""
    in_list = bool(brackets) and brackets[-1] != "("
    for kind, text in reversed(tokens):
        if kind == "name":
            return bool(brackets) or text not in _KEYWORDS
        if kind != "space" or in_list:
            return kind == "number" or text in (")", "]", "}", "'", ".'")
    return False
