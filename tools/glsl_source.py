"""Make one GLSL text of a shader file and all that it includes."""

import re
from pathlib import Path

from glsl_layouts import definitions_of

ROOT = Path(__file__).resolve().parents[1]
INCLUDE = re.compile(r'#include ["<](.+)[">]\n')
NAME = re.compile(r"\b[A-Za-z_]\w*")
COMMENT = re.compile(r" *//.*")


def find(name: str) -> Path:
    """Includes start at shaders/, but for the public header, which lends its enums."""
    return ROOT / ("engine/include" if name.startswith("gobo/") else "shaders") / name


def expand(path: Path, seen: set[Path]) -> str:
    """Each file comes once. The lines that include C headers are left in."""
    if path in seen:
        return ""
    seen.add(path)
    if path.suffix == ".h":
        return f"#include <{path}>\n"
    return INCLUDE.sub(lambda match: expand(find(match[1]), seen), path.read_text(encoding="ascii"))


def needed_of(header: Path, names: set[str]) -> str:
    """The header's definitions of `names`, and of what those use."""
    kept: list[str] = []
    definitions = definitions_of(header.read_text(encoding="utf-8"), with_structs=header.parent.name == "layouts")
    for name, text in reversed(definitions.items()):
        if name in names:
            kept.insert(0, text)
            names = names | set(NAME.findall(text))
    return "".join(kept)


def source_of(path: Path, seen: set[Path]) -> str:
    """Adds the files that it reads to `seen`."""
    text = expand(path, seen)
    names = set(NAME.findall(COMMENT.sub("", text)))
    return INCLUDE.sub(lambda match: needed_of(Path(match[1]), names), text)
