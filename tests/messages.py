"""Every sentence that the source gives to gettext.

`python -m tests.messages` lists those not yet translated.
"""

import ast
from pathlib import Path

import jinja2
import polib

from horarium.domain.rules import CATALOGUE

SOURCE = Path(__file__).parent.parent / "src"


def python_calls():
    for path in sorted(SOURCE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
                yield (
                    node.func.id,
                    [arg.value if isinstance(arg, ast.Constant) else None for arg in node.args],
                )


def template_calls():
    for path in sorted(SOURCE.rglob("*.html")):
        for node in jinja2.Environment().parse(path.read_text("utf-8")).find_all(jinja2.nodes.Call):
            yield getattr(node.node, "name", ""), [getattr(arg, "value", None) for arg in node.args]


def messages():
    found = [text for rule in CATALOGUE.values() for text in (rule.summary, rule.requirement) if text]
    for name, args in (*python_calls(), *template_calls()):
        if name in ("tr", "later") and args[0]:
            found.append(args[0])
        elif name == "count" and len(args) == 2 and args[1]:
            found.append(f"{{n}} {args[1]}")
    return list(dict.fromkeys(found))


def catalogue():
    return polib.pofile(str(SOURCE / "locale" / "pt_BR.po"))


if __name__ == "__main__":
    translated = {entry.msgid for entry in catalogue()}
    print(*(message for message in messages() if message not in translated), sep="\n")
