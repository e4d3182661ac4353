"""Turn the enums, float constants and structs of a C header into GLSL, so that both languages share them.

For `typedef struct S {...} S;` a shader may use:

    S_FIELDS                   its members, for a std140 block
    S_ROWS                     how many vec4 it takes
    unpack_S(row, row, ...)    the struct, from that many vec4
    S_AT(rows, first)          likewise, from an array of vec4
    fetch_S(table, texel)      likewise, from an RGBA32UI texture, starting at that texel

Each definition is given apart, so that a shader need hold only those that it names.
"""

import re
from dataclasses import dataclass

# GLSL's name for a field's type, and how many 32-bit words it takes.
TYPES = {
    "float": ("float", 1),
    "int32_t": ("int", 1),
    "uint32_t": ("uint", 1),
    "Bool32": ("bool", 1),
    "Vec2": ("vec2", 2),
    "vec3s": ("vec3", 3),
    "Vec4": ("vec4", 4),
    "Mat3": ("mat3", 12),
    "Mat4": ("mat4", 16),
}
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)


@dataclass
class Field:
    kind: str
    name: str  # with its brackets, if it is an array
    start: int
    words: int

    def within(self, row: str) -> str:
        """Its value, when the rows are named `row`0, `row`1 and so on."""
        return f"{row}{self.start // 4}.{'xyzw'[self.start % 4:][:self.words]}"


def read_enums(text: str) -> dict[str, str]:
    values: dict[str, int] = {}
    for body in re.findall(r"\benum\b[^{;]*\{(.*?)\}", text, re.DOTALL):
        value = -1
        for entry in body.split(","):
            name, _, expression = (part.strip() for part in entry.partition("="))
            # C's integer expressions mean the same in Python.
            value = eval(expression, {"__builtins__": {}}, values) if expression else value + 1
            values[name] = value
    return {name: f"#define {name} {value}\n" for name, value in values.items()}


def read_fields(struct: str, body: str) -> list[Field]:
    fields = []
    start = 0
    for declaration in body.split(";")[:-1]:
        c_type, names = declaration.split(maxsplit=1)
        kind, words = TYPES[c_type]
        for name in map(str.strip, names.split(",")):
            length = re.search(r"\[(\d+)\]", name)
            if start % min(1 << (words - 1).bit_length(), 4) or (length and words % 4):
                raise ValueError(f"std140 would not put {struct}.{name} where C does")
            fields.append(Field(kind, name, start, words * (int(length[1]) if length else 1)))
            start += fields[-1].words
    if start % 4:
        raise ValueError(f"{struct} ends inside a row")
    return fields


def define_struct(name: str, fields: list[Field]) -> dict[str, str]:
    rows = range((fields[-1].start + fields[-1].words) // 4)
    members = " ".join(f"{field.kind} {field.name};" for field in fields)
    parameters = ", ".join(f"vec4 row{row}" for row in rows)
    numbers = ", ".join(field.within("row") for field in fields)
    elements = ", ".join(f"rows[(first) + {row}]" for row in rows)
    fetches = "".join(f"    uvec4 row{row} = GOBO_FETCH(table, texel + ivec2({row}, 0));\n" for row in rows)
    casts = {"int": "int", "uint": "uint", "bool": "bool"}
    bits = ", ".join(f"{casts.get(field.kind, 'uintBitsToFloat')}({field.within('row')})" for field in fields)
    return {
        f"{name}_FIELDS": f"#define {name}_FIELDS {members}\n",
        f"{name}_ROWS": f"#define {name}_ROWS {len(rows)}\n",
        name: f"struct {name} {{ {members} }};\n",
        f"unpack_{name}": f"{name} unpack_{name}({parameters})\n{{\n    return {name}({numbers});\n}}\n",
        f"{name}_AT": f"#define {name}_AT(rows, first) unpack_{name}({elements})\n",
        f"fetch_{name}": f"{name} fetch_{name}(usampler2D table, ivec2 texel)\n"
        f"{{\n{fetches}    return {name}({bits});\n}}\n",
    }


def definitions_of(header: str, with_structs: bool) -> dict[str, str]:
    """GLSL by the name that it defines. Each uses only those before it."""
    text = COMMENT.sub("", header)
    found = read_enums(text)
    for name, value in re.findall(r"^#define (\w+) ([\d.e+-]+)f\s*$", text, re.MULTILINE):
        found[name] = f"#define {name} {value}\n"
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.DOTALL) if with_structs else []:
        found |= define_struct(name, read_fields(name, body))
    return found
