"""List the fields that tests/render/options.c must vary: write_fields.py HEADER... OUT.h"""

import re
import sys
from pathlib import Path

# By the names that the table of options gives them. A field of the second kind is listed by its parts.
STRUCTS = {
    "gobo_frame": "frame",
    "gobo_light": "light",
    "gobo_draw": "draw",
    "gobo_material_desc": "material",
    "gobo_map": "map",
}
NESTED = {"gobo_target", "gobo_fog"}


def fields_of(header: str, struct: str, prefix: str) -> list[str]:
    body = header.split(f"typedef struct {struct} {{")[1].split(f"}} {struct};")[0]
    fields = []
    for declaration in re.sub(r"\[.*?\]", "", body).split(";")[:-1]:
        for name in re.findall(r"(\w+)\s*(?:,|$)", declaration):
            kind = declaration.split()[0]
            fields += fields_of(header, kind, f"{prefix}.{name}") if kind in NESTED else [f"{prefix}.{name}"]
    return fields


def main() -> None:
    *headers, output = map(Path, sys.argv[1:])
    header = re.sub(r"/\*.*?\*/", "", "".join(path.read_text(encoding="utf-8") for path in headers), flags=re.DOTALL)
    lines = [f'    "{field}",\n' for struct, prefix in STRUCTS.items() for field in fields_of(header, struct, prefix)]
    output.write_text(f"static const char *const FIELDS[] = {{\n{''.join(lines)}}};\n", encoding="utf-8")


if __name__ == "__main__":
    main()
