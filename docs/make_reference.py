"""Writes the generated pages of docs/reference from the headers, the program's help and the Python package.

usage: make_reference.py PROGRAM
"""

import ast
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEADERS = ROOT / "include/netrel"
NOTE = "<!-- docs/make_reference.py writes this page. -->\n"
FOLDERS = {"core": "Numbers, errors and options", "graph": "Graphs", "model": "Models and questions", "io": "Reading and writing files",
           "exact": "Exact values", "cuts": "Cuts and paths", "bounds": "Guaranteed bounds", "sampling": "Estimates",
           "service": "Service", "rules": "Capacities, limits on paths and rules", "random": "Random graphs", "lifetime": "Lifetimes",
           "design": "Design", "study": "Studies", "report": "Reports and maps", "distributed": "MPI"}
# What may hold a brace that does not count: a comment, a directive, a string or a character.
OPAQUE = re.compile(r"""//[^\n]*|(?m:^\#(?:[^\n]*\\\n)*[^\n]*)|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])+'""", re.S)
TEMPLATE_HEAD = r"(?:template <.*?>\s+)?"
INTERNAL = (r"^(NETREL_DETAIL_\w+\(|static_assert|using namespace|extern |friend (class|struct|detail)|(class|struct) \w+;)",
            r"\w<T>::\w+\(|\bvalue::value|string netrel::",  # defines what is declared elsewhere
            r"(struct|class|bool) detail::|[\w>] detail::\w+\(.*\)$|^(const )?[\w:<>]*detail::[\w:<>]+ \w+(\{\})?;")


def blanked(text: str) -> str:
    """The same length, with only the code left."""
    return OPAQUE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def is_a_body(head: str, after: str) -> bool:
    """And not the braces of a value, an enumeration or a requirement."""
    bare = re.sub(r"template <[^(]*?> |\(.*\)", "()", head)
    is_a_value = re.search(r"\b(concept|enum)\b|[^=!<>+*-]= [^(]*$|requires requires( ?\(\))?$", bare) or re.match(r"\s*[,{]", after)
    return not is_a_value and re.search(r"\b(namespace|struct|class)\b|\)", head) is not None


def declarations(text: str) -> Iterator[tuple[str, str | None]]:
    """Each with its comments, and the inside of its braces if it is a namespace, a class or a function."""
    code, start, depth, opened = blanked(text), 0, 0, 0
    for mark in re.finditer(r"[(){};]", code):
        at = mark.start()
        if at < start:
            continue
        if mark[0] == "{" and depth == 0:
            opened = at
        depth += (mark[0] in "({") - (mark[0] in ")}")
        has_body = depth == 0 and mark[0] == "}" and is_a_body(" ".join(code[start:opened].split()), code[at + 1:at + 80])
        if depth == 0 and (mark[0] == ";" or has_body):
            end = re.compile(r";?(?: *//[^\n]*(?:\n {8,}//[^\n]*)*)?").match(text, at + 1)
            assert end is not None
            yield (text[start:opened], text[opened + 1:at]) if has_body else (text[start:end.end()], None)
            start = end.end()


def without_initialisers(head: str) -> str:
    found = re.search(r"\)(?: noexcept)?(\s*:\s.*)", blanked(head), re.S)
    return head[:found.start(1)] if found else head.rstrip()


def synopsis(text: str, is_public: bool = True) -> str:
    """The public declarations, without any function's body."""
    parts = []
    for head, body in declarations(text):
        for label in re.finditer(r"(?m)^ *(public|protected|private):\n", head):
            is_public, head = label[1] == "public", head[label.end() - 1:]
        head = re.sub(r"(?m)^#(?:.*\\\n)*.*\n|^ *// NOLINT.*\n| *// NOLINT.*", "", head)
        code = " ".join(blanked(head).split())
        if body is not None and (namespace := re.fullmatch(r"namespace ?([\w:]*)", code)):
            parts.append("" if re.search(r"\b(detail|std|boost)\b", namespace[1]) else synopsis(body))
        elif not is_public or is_internal(code) or (body is not None and "static_assert(sizeof" in body):
            continue
        elif body is not None and (kind := re.match(TEMPLATE_HEAD + r"(?:requires .*? )?(struct|class) [^(]*$", code)):
            members = synopsis(body, kind[1] == "struct")
            parts.append(f"{head}{{{chr(10) + ' public:' if kind[1] == 'class' else ''}{members}\n}};" if members.strip() else head + "{};")
        else:
            parts.append(head if body is None else without_initialisers(head) + ";")
    return "".join(re.sub(r"^ *//[^\n]*", "", part) for part in parts)


def is_internal(code: str) -> bool:
    return any(re.search(pattern, code) for pattern in INTERNAL)


def tidied(text: str) -> str:
    text = re.sub(r"template <(netrel::)?(detail::)?on_demand = void>\s*(//.*\s*)*", "", text)
    text = re.sub(r"\[\[nodiscard\]\] |NETREL_DETAIL_[A-Z]+ |\binline ", "", text)
    text = re.sub(r"(?m)^ *\w+\(const detail::.*;\n", "", text)
    return subprocess.run(["clang-format-19", f"--style=file:{ROOT / '.clang-format'}"], input=text.strip(), capture_output=True, text=True,
                          check=True).stdout.strip()


def types_of(header: Path) -> list[Path]:
    """The files in its folder's `detail` that a header brings. Some of them hold public types."""
    found, waiting = [], [header]
    while waiting:
        for name in re.findall(r"#include <netrel/(.*)>", waiting.pop().read_text()):
            if name.startswith(f"{header.parent.name}/detail/") and HEADERS / name not in found:
                found.append(HEADERS / name)
                waiting.append(HEADERS / name)
    return sorted(found)


def cpp_page(folder: str) -> str:
    sections, seen = [], set()
    for header in sorted((HEADERS / folder).glob("*.hpp")):
        if "// Forwarding header" in header.read_text():
            continue
        files = [file for file in types_of(header) if file not in seen]
        seen.update(files)
        text = "\n\n".join(filter(None, (tidied(synopsis(file.read_text())) for file in (*files, header))))
        sections.append(f"## `<netrel/{folder}/{header.name}>`\n\n```c++\n{text}\n```\n")
    namespace = "netrel::study" if folder == "study" else "netrel"
    head = f"{NOTE}# {FOLDERS[folder]}\n\nThese names are in the namespace `{namespace}`. [The overview](README.md) has the conventions.\n"
    return "\n".join((head, *sections))


def help_of(program: str, *words: str) -> str:
    return subprocess.run([program, *words, "--help"], capture_output=True, text=True, check=True).stdout


def flags_in(lines: str) -> Iterator[tuple[str, str]]:
    """The meaning starts in a fixed column, of the next line if the flag reaches that far."""
    column = 30
    for entry in re.findall(r"(?m)^  -.*(?:\n {5,}.*)*", lines):
        left, _, rest = entry.partition("\n")
        yield (left.strip(), " ".join(rest.split())) if rest else (left[:column].strip(), left[column:])


def flags_page(program: str) -> str:
    def listed(*words: str) -> list[str]:
        return re.findall(r"^  ([a-z]+)  ", help_of(program, *words), re.M)

    commands = [name for first in listed() for name in ([f"design {word}" for word in listed(first)] if first == "design" else [first])]
    groups: dict[str, dict[tuple[str, str], list[str]]] = {}
    for command in commands:
        for title, lines in re.findall(r"(?m)^(\w[^\n]*):\n((?:  .*\n)+)", help_of(program, *command.split())):
            for left, meaning in flags_in(lines):
                flag = re.sub(r" (Excludes:.*|REQUIRED|x 2|\.\.\.)", "", left)
                groups.setdefault(title.replace("Options", "Of single commands"), {}).setdefault((flag, meaning), []).append(command)
    text = (f"{NOTE}# Every option\n\nA flag such as `--node-down` is the keyword `node_down` in Python, and the member `node_down` of "
            "`study::settings` in C++. In C++, the options for reading a file are members of `read_options`, and the limits are members of "
            "`options`. The flags that choose the form of the output belong to the program alone.\n")

    def named(takers: list[str]) -> str:
        others = [command for command in commands if command not in takers]
        return ", ".join(takers) if len(takers) <= len(others) else "all but " + ", ".join(others) if others else "all"

    for title, rows in sorted(groups.items(), key=lambda group: group[0].startswith("Of")):
        first, *others = rows.values()
        shared = named(first) if all(takers == first for takers in others) else ""
        text += f"\n## {title}\n\n" + (f"Commands: {shared}.\n\n| Flag | Meaning |\n| --- | --- |\n" if shared else
                                       "| Flag | Meaning | Commands |\n| --- | --- | --- |\n")
        for (flag, meaning), takers in sorted(rows.items()):
            text += f"| `{flag}` | {meaning} |" + ("\n" if shared else f" {named(takers)} |\n")
    return text


def python_stub(node: ast.stmt) -> ast.stmt | None:
    if isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
        node.body = node.body[:1] if ast.get_docstring(node) else [ast.Expr(ast.Constant(...))]
    elif isinstance(node, ast.ClassDef):
        node.body = [stub for stub in map(python_stub, node.body) if stub]
    elif not isinstance(node, (ast.AnnAssign, ast.Expr)):
        return None
    return node


def as_text(stub: ast.stmt) -> str:
    """An attribute's docstring becomes a comment beside it."""
    return re.sub(r"\n +'(.*)'(?=\n|$)", r"  # \1", ast.unparse(stub))


def python_page() -> str:
    package = ROOT / "python/netrel"
    listed = re.search(r"__all__ = (\[.*?\])", (package / "__init__.py").read_text(), re.S)
    assert listed is not None
    wanted = [*ast.literal_eval(listed[1]), "Reliabilities", "Services"]
    stubs = {node.name: python_stub(node) for file in sorted(package.rglob("*.py")) for node in ast.parse(file.read_text()).body
             if isinstance(node, (ast.ClassDef, ast.FunctionDef)) and node.name in wanted}
    return (f"{NOTE}# Python's names\n\nEach [command](program.md#commands) is a function of the package `netrel`, with "
            "[its options](options.md) as keywords. `read(network, ...)`, `prepare(network, ...)` and `expected_loss(network, rule, ...)` "
            "take such keywords too, and [the guide](../guides/python.md) shows them. These are the other names.\n"
            + "".join(f"\n## `{name}`\n\n```py\n{as_text(stub)}\n```\n" for name in wanted if (stub := stubs[name])))


def pages(program: str) -> dict[Path, str]:
    folder = ROOT / "docs/reference"
    return {folder / "options.md": flags_page(program), folder / "python.md": python_page(),
            **{folder / f"cpp/{name}.md": cpp_page(name) for name in FOLDERS}}


if __name__ == "__main__":
    for path, page in pages(sys.argv[1]).items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(page)
