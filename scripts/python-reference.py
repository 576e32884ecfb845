#!/usr/bin/python3
"""Prints docs/python-reference.md, made from the docstrings of the Python package.

Usage: python-reference.py >docs/python-reference.md

It reads the source and imports nothing from it, so it needs no C libraries. Docstrings are in
Google's style. It fails if a public name, a parameter, a result or an attribute has no description.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1] / "host/python/icekeys"
SECTION = re.compile(r"^(Args|Returns|Yields|Raises|Attributes):\n", re.MULTILINE)
INTRODUCTION = """# Python reference

This page describes what `import icekeys` offers. [Python](python.md) is the introduction.
The page is made from the package's docstrings by `scripts/python-reference.py`: do not edit it."""

Function = ast.FunctionDef | ast.AsyncFunctionDef
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


def require(condition: object, problem: str) -> None:
    if not condition:
        raise SystemExit(f"python-reference.py: {problem}")


def one_line(text: str) -> str:
    """Joins the lines, and turns a mention of a manual page into a link."""
    return re.sub(r"docs/([a-z-]+\.md)", r"[\1](\1)", " ".join(text.split()))


def paragraphs(text: str) -> Iterator[str]:
    for paragraph in text.strip().split("\n\n"):
        yield textwrap.fill(one_line(paragraph), 100, break_on_hyphens=False)


def code(source: str) -> str:
    return f"`{source}`" if source else ""


def source_of(node: ast.expr | None) -> str:
    return ast.unparse(node).replace("'", '"') if node else ""


def table(headings: list[str], rows: list[list[str]]) -> Iterator[str]:
    """Leaves out empty columns, and the whole table if it has no rows."""
    used = [i for i in range(len(headings)) if any(row[i] for row in rows)]
    if used:
        lines = [[row[i].replace("|", r"\|") for i in used] for row in [headings, *rows]]
        first, *rest = ("| " + " | ".join(line) + " |" for line in lines)
        yield "\n".join([first, "|---" * len(used) + "|", *rest])


class Docstring:
    def __init__(self, node: Function | ast.ClassDef, owner: str) -> None:
        self._owner = owner
        self.text, *rest = SECTION.split(ast.get_docstring(node) or "")
        self.sections = dict(zip(rest[::2], rest[1::2]))
        require(self.text, f"{owner} has no docstring")

    def entries(self, section: str) -> dict[str, str]:
        """Reads the `name: description` items of a section."""
        _, *parts = re.split(r"^    (\S+):", self.sections.get(section, ""), flags=re.MULTILINE)
        return dict(zip(parts[::2], map(one_line, parts[1::2])))

    def describe(self, section: str, rows: list[list[str]]) -> list[list[str]]:
        """Adds a description to each row, which is a name followed by pieces of source."""
        entries, names = self.entries(section), [row[0] for row in rows]
        described = [name for name in entries if entries[name]]
        require(described == names, f"{self._owner}: {section} has {described}, but needs {names}")
        return [[*map(code, row), entries[row[0]]] for row in rows]


def parameters_of(function: Function) -> list[list[str]]:
    """The name, type and default of each parameter, with a bare "*" before keyword-only ones."""
    given = function.args
    positional = given.posonlyargs + given.args
    defaults = [None] * (len(positional) - len(given.defaults)) + list(given.defaults)

    def row(argument: ast.arg, default: ast.expr | None, stars: str = "") -> list[str]:
        return [stars + argument.arg, source_of(argument.annotation), source_of(default)]

    rows = [row(*pair) for pair in zip(positional, defaults) if pair[0].arg != "self"]
    if given.vararg:
        rows.append(row(given.vararg, None, "*"))
    elif given.kwonlyargs:
        rows.append(["*", "", ""])
    rows += [row(*pair) for pair in zip(given.kwonlyargs, given.kw_defaults)]
    return rows + ([row(given.kwarg, None, "**")] if given.kwarg else [])


def describe_function(function: Function, name: str, level: str) -> Iterator[str]:
    doc, result = Docstring(function, name), source_of(function.returns)
    yield f"{level} {code(name)}"
    if "property" in map(source_of, function.decorator_list):
        yield f"A read-only property of type {code(result)}."
        yield from paragraphs(doc.text)
        return

    parameters = parameters_of(function)
    listed = ", ".join(f"{one}={default}" if default else one for one, _, default in parameters)
    yield textwrap.fill(
        f"{function.name}({listed})" + ("" if result == "None" else f" -> {result}"),
        100,
        initial_indent=" " * 4,
        subsequent_indent=" " * (5 + len(function.name)),
    )
    yield from paragraphs(doc.text)
    rows = doc.describe("Args", [row for row in parameters if row[0] != "*"])
    yield from table(["Parameter", "Type", "Default", "Meaning"], rows)
    results = [section for section in ("Returns", "Yields") if section in doc.sections]
    require(results or result == "None", f"{name} does not describe its result")
    for section in results:
        yield from paragraphs(f"**{section}:** {doc.sections[section]}")
    errors = [[code(error), cause] for error, cause in doc.entries("Raises").items()]
    yield from table(["Raises", "When"], errors)


def attributes_of(kind: ast.ClassDef) -> list[list[str]]:
    """The name, type and value of each public attribute that the class or its methods assign."""
    rows: dict[str, list[str]] = {}
    for node in ast.walk(kind):
        if isinstance(node, (ast.Assign, ast.AnnAssign)):
            target = source_of(node.targets[0] if isinstance(node, ast.Assign) else node.target)
            annotation = source_of(node.annotation) if isinstance(node, ast.AnnAssign) else ""
            if node in kind.body:
                rows[target] = [target, annotation, source_of(node.value)]
            elif match := re.fullmatch(r"self\.(\w+)", target):
                rows.setdefault(match[1], [match[1], annotation, ""])
    return [row for name, row in rows.items() if not name.startswith("_")]


def describe_class(kind: ast.ClassDef) -> Iterator[str]:
    doc, attributes = Docstring(kind, kind.name), attributes_of(kind)
    bases = [source_of(base) for base in kind.bases]
    yield f"## {code(kind.name)}"
    yield f"    class {kind.name}" + (f"({', '.join(bases)})" if bases else "")
    yield from paragraphs(doc.text)
    if "Error" in bases and [row[0] for row in attributes] == ["status"]:
        yield f"Its `status` is {attributes[0][2]}."
    else:
        headings = ["Attribute", "Type", "Value" if "enum.Enum" in bases else "Default", "Meaning"]
        yield from table(headings, doc.describe("Attributes", attributes))
    # The last definition of a name is the real one, after its overloads.
    methods = {node.name: node for node in kind.body if isinstance(node, FUNCTIONS)}
    for name, method in methods.items():
        if not name.startswith("_") or name == "__getitem__":
            yield from describe_function(method, f"{kind.name}.{name}", "###")


def describe_aliases(statements: list[ast.stmt], public_text: str) -> Iterator[str]:
    """Lists the type aliases that the page's tables use. The string after each describes it."""
    annotations = " ".join(re.findall(r"^\| `\S+` \| (`.*?`) \|", public_text, re.MULTILINE))
    mentioned = set(re.findall(r"\w+", annotations))
    rows = []
    for node, following in zip(statements, [*statements[1:], None]):
        name = source_of(node.targets[0]) if isinstance(node, ast.Assign) else ""
        if isinstance(node, ast.Assign) and name in mentioned:
            text = ast.literal_eval(following.value) if isinstance(following, ast.Expr) else ""
            require(text, f"{name} has no docstring")
            rows.append([code(name), code(source_of(node.value)), one_line(text)])
    yield "## Types of arguments"
    yield "These names appear only in the type annotations above."
    yield from table(["Name", "Type", "Meaning"], rows)


def page() -> Iterator[str]:
    statements = [
        node for file in sorted(PACKAGE.glob("*.py")) for node in ast.parse(file.read_bytes()).body
    ]
    (exported,) = (
        ast.literal_eval(node.value)
        for node in statements
        if isinstance(node, ast.Assign) and source_of(node.targets[0]) == "__all__"
    )
    # A later definition wins, so the public Event replaces the private struct of that name.
    classes = {node.name: node for node in statements if isinstance(node, ast.ClassDef)}
    functions = {node.name: node for node in statements if isinstance(node, FUNCTIONS)}
    first = "open open_file Panel Target Key Keys View Event EventType Error".split()
    names = first + [name for name in exported if name not in first]

    yield INTRODUCTION
    yield "\n".join(f"- [{code(name)}](#{name.lower()})" for name in names)
    parts: list[str] = []
    for name in names:
        if name in classes:
            parts += describe_class(classes[name])
        else:
            parts += describe_function(functions[name], name, "##")
    yield from parts
    yield from describe_aliases(statements, "\n".join(parts))


if __name__ == "__main__":
    print("\n\n".join(page()))
