"""Finding a problem's preset, and merging the problem over it."""

from importlib import resources
from pathlib import Path

from ..common.errors import refusal
from ..text.language import tr
from ..text.words import fold
from .cursor import Cursor
from .files import read_text
from .format_version import check_format
from .schema import PresetFile, ProblemFile
from .tree import Node
from .yaml_text import MAX_SECTIONS, TOO_MANY_SECTIONS, parse_yaml


def shipped_presets() -> list[str]:
    """The names of the presets that come with the package, in alphabetical order."""
    files = resources.files("horarium.config").iterdir()
    return sorted(file.name.removesuffix(".yaml") for file in files if file.name.endswith(".yaml"))


def with_preset(root: Cursor, folder: Path | None) -> Cursor:
    """The document merged over the preset that it names, or `root` itself if there is none to be read.

    A document in another format, or with too many sections, is refused at once.
    """
    check_format(root, "problem")
    if len(root["sections"].node.items) > MAX_SECTIONS:
        raise refusal(root.node.file, tr(TOO_MANY_SECTIONS, n=MAX_SECTIONS))
    name = root["preset"].node.value
    preset = read_preset(root["preset"], name, folder) if isinstance(name, str) else None
    if preset is None:
        return root
    root.parse(ProblemFile)  # merging would hide a part of the wrong shape
    return Cursor(merged(preset, root.node), root.findings)


def read_preset(at: Cursor, name: str, folder: Path | None) -> Node | None:
    """A shipped preset, or the file that `name` leads to from `folder`. Without a folder no file is read."""
    errors = at.findings.errors
    if fold(name) in shipped_presets():
        text = resources.files("horarium.config").joinpath(f"{fold(name)}.yaml").read_text("utf-8")
        return parse_yaml(text, f"preset {fold(name)}", errors, shipped=True)
    path = None if folder is None else folder / name.replace("\\", "/")
    if path is None or not _is_file(path):
        at.is_known("preset or preset file", name, shipped_presets())
        return None
    preset = parse_yaml(read_text(path), str(path), errors)
    return preset if Cursor(preset, at.findings).parse(PresetFile) else None


def merged(preset: Node, problem: Node) -> Node:
    """The problem with its preset filled in."""
    shared = {key: node for key, node in preset.fields.items() if key not in ("name", "format")}
    fields = shared | {key: node for key, node in problem.fields.items() if node.value is not None}
    for key, depth in (("calendar", 1), ("splits", 1), ("patterns", 1), ("roles", 2)):
        if key in shared:
            fields[key] = _over(shared[key], fields[key], depth)
    if "rules" in shared:
        rules = _over(shared["rules"], fields["rules"], 1)
        base = shared["rules"].fields
        own = {name: _rule_over(base[name], node) for name, node in rules.fields.items() if name in base}
        fields["rules"] = rules.holding(rules.fields | own)
    return problem.holding(fields)


def _over(base: Node, own: Node, depth: int) -> Node:
    if depth and own.value is None:
        return base
    if depth == 0 or not (isinstance(base.value, dict) and isinstance(own.value, dict)):
        return own
    changed = {k: _over(base.value[k], node, depth - 1) for k, node in own.value.items() if k in base.value}
    return own.holding(base.value | own.value | changed)


def _rule_over(base: Node, own: Node) -> Node:
    """Each setting keeps the preset's parameters. A list over a list has nothing to pair, and replaces."""
    if not base.items or (isinstance(base.value, list) and isinstance(own.value, list)):
        return own
    settings = [
        _over(old.as_record("weight"), new.as_record("weight"), 1) for old in base.items for new in own.items
    ]
    return base if own.value is None else own.holding(settings)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name that is too long, for one
        return False
