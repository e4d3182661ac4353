"""The public headers and the manual's C snippets, as a user's compiler sees them.

Every ```c block of README.md and docs/*.md is compiled after snippet_prelude.h. A block that
defines a function, with its brace on a line of its own, is put at file scope, where the page's
later blocks can use it. Any other block is the body of a function that returns int.
"""

import graphlib
import os
import re
import sys
import unittest
from pathlib import Path

from support import HEADERS, HERE, ROOT, STRICT, ScratchTest, header_version, pkg_config, run

SNIPPET = re.compile(r"^```c\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def program_of(page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    parts = ['#include "snippet_prelude.h"\n']
    for snippet in SNIPPET.finditer(text):
        line = text.count("\n", 0, snippet.start(1)) + 1
        code = f'#line {line} "{page}"\n{snippet[1]}'
        if "\n{\n" not in code:
            code = f"int snippet_{line}(void)\n{{\n{code}return 0;\n}}\n"
        parts.append(code)
    return "".join(parts)


class InterfaceTest(ScratchTest):
    def test_meson_and_the_header_agree_on_the_version(self) -> None:
        self.assertEqual(os.environ["GOBO_PROJECT_VERSION"], header_version())

    def test_each_header_compiles_alone_as_c99_and_cpp(self) -> None:
        for header in HEADERS.glob("*.h"):
            for language, standard in (("c", "c99"), ("c++", "c++11"), ("c++", "c++20")):
                run("cc", f"-std={standard}", *STRICT, "-fsyntax-only", "-x", language, header)

    def test_the_snippets_compile(self) -> None:
        folders = [f"-I{folder}" for folder in (HERE, HEADERS.parent, os.environ["GOBO_HOST_GL_FOLDER"])]
        flags = ["-std=c11", *STRICT, "-Wno-unused", "-Wno-unused-parameter", *folders, *pkg_config("--cflags", "sdl2")]
        pages = [page for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")) if "```c\n" in page.read_text("utf-8")]
        self.assertTrue(pages)
        for page in pages:
            with self.subTest(page=page.name):
                source = self.scratch / f"{page.stem}.c"
                source.write_text(program_of(page), encoding="utf-8")
                run("cc", *flags, "-fsyntax-only", source)

    def test_the_first_example_stays_short(self) -> None:
        self.assertLess((ROOT / "demo/examples/first_light.c").read_text().count("\n"), 80)

    def test_the_fitted_reflectance_is_what_its_tool_prints(self) -> None:
        printed = run(sys.executable, ROOT / "tools/fit_reflectance.py")
        self.assertEqual(printed, (ROOT / "shaders/light/reflectance.glsl").read_text())

    def test_every_gl_function_is_checked_for_before_it_is_called(self) -> None:
        sources = {path: path.read_text() for path in (ROOT / "engine").rglob("*.c")}
        called = {name for text in sources.values() for name in re.findall(r"\bgl(?:->|\.)([A-Z][a-z]\w+)", text)}
        checks = sources[ROOT / "engine/gl/functions.c"] + sources[ROOT / "engine/gl/capabilities.c"]
        self.assertEqual(called - set(re.findall(r"(?:X\(|gl->)(\w+)\b(?!\()", checks)), set())

    def test_one_file_sets_raster_state(self) -> None:
        """The host's own state is put aside and back by two more."""
        setters = "Enable|Disable|Viewport|Scissor|Depth(?:Func|Mask)|CullFace|FrontFace|PolygonOffset|LineWidth"
        setters += "|ClipControl|ColorMask|Blend[A-Za-z]+|BindFramebuffer|ClearBuffer[a-z]+|BlitFramebuffer"
        call = re.compile(rf"\bgl(?:->|\.)(?:{setters})\(|gobo__set_(?:enabled|blending|alpha_equation)\((?!const)")
        users = {path.name for path in (ROOT / "engine").rglob("*.c") if call.search(path.read_text())}
        self.assertEqual(users, {"raster.c", "host_state.c", "host_blending.c"})

    def test_the_planners_the_scene_library_and_the_nave_depend_one_way(self) -> None:
        for root, folder in ((ROOT / "engine", "frame"), (ROOT / "engine", "scene"), (ROOT / "demo", "nave")):
            files: dict[str, set[str]] = {}
            folders: dict[str, set[str]] = {}
            for path in (root / folder).rglob("*.[ch]"):
                user = path.relative_to(root).with_suffix("")
                for used in map(Path, re.findall(rf'#include "({folder}/.*)\.h"', path.read_text())):
                    files.setdefault(str(user), set()).update({str(used)} - {str(user)})
                    folders.setdefault(str(user.parent), set()).update({str(used.parent)} - {str(user.parent)})
            for graph in (files, folders):
                self.assertTrue(list(graphlib.TopologicalSorter(graph).static_order()))  # raises for a circle


if __name__ == "__main__":
    unittest.main()
