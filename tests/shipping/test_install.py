"""Installs gobo from its `meson dist` archive, removes the sources, and uses what is left."""

import json
import re
import shutil
import struct
import unittest
from pathlib import Path

from examples import check_example
from support import (
    ROOT,
    STRICT,
    UNOPTIMISED,
    ScratchTest,
    build_with_cmake,
    copy_game,
    declared_functions,
    header_version,
    make_archive,
    needed_libraries,
    pkg_config,
    run,
)

HEADER_OF = {"gobo": "gobo.h", "gobo-scene": "scene.h"}


def defined_symbols(library: Path, table: str) -> set[str]:
    """Less the weak ones in an archive, which are C++'s inline functions and cannot clash."""
    listing = run("nm", table, "--defined-only", library)
    kinds = r"\w" if table == "--dynamic" else "[^WVu]"
    return set(re.findall(rf"^[0-9a-f]+ {kinds} (\S+)$", listing, re.MULTILINE))


class InstallTest(ScratchTest):
    prefix: Path
    game: Path

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.prefix = cls.scratch / "prefix"
        cls.game = copy_game(cls.scratch / "game")
        run("tar", "-xf", make_archive(cls.scratch), cwd=cls.scratch)
        source = cls.scratch / f"gobo-{header_version()}"
        place = [f"--prefix={cls.prefix}", "--libdir=lib"]
        run("meson", "setup", "build", *place, UNOPTIMISED, "-Dtests=disabled", cwd=source)
        run("meson", "install", "-C", "build", cwd=source)
        shutil.rmtree(source)

    def flags(self, *arguments: str) -> list[str]:
        return pkg_config(*arguments, PKG_CONFIG_PATH=str(self.prefix / "lib/pkgconfig"))

    def build_and_run(self, flags: list[str], *sources: str) -> set[str]:
        """Returns the shared libraries of gobo's that the program needs."""
        run("cc", *sources, *flags, "-o", "program", cwd=self.game)
        run(self.game / "program", LD_LIBRARY_PATH=str(self.prefix / "lib"))
        return {name for name in needed_libraries(self.game / "program") if "gobo" in name}

    def play(self, flags: list[str]) -> set[str]:
        own = [*pkg_config("--cflags", "stb"), *pkg_config("--libs", "egl"), "-lm"]
        return self.build_and_run(flags + own, "game.c", "host_gl.c")

    def static_flags(self, package: str) -> list[str]:
        """Those of pkg-config, with the linker shown gobo's archives before its shared libraries."""
        archives = self.scratch / "archives"
        shutil.copytree(self.prefix / "lib", archives, ignore=shutil.ignore_patterns("*.so*"), dirs_exist_ok=True)
        return [f"-L{archives}", *self.flags("--static", "--cflags", "--libs", package)]

    def test_a_game_links_the_shared_library_by_its_soname(self) -> None:
        (needed,) = self.play(self.flags("--cflags", "--libs", "gobo"))
        self.assertRegex(needed, r"^libgobo\.so\.\d+$")

    def test_a_game_links_the_static_library(self) -> None:
        self.assertEqual(self.play(self.static_flags("gobo")), set())

    def test_a_game_links_gobo_scene(self) -> None:
        self.assertTrue(self.build_and_run(self.flags("--cflags", "--libs", "gobo-scene"), "scene_user.c"))
        self.assertFalse(self.build_and_run(self.static_flags("gobo-scene"), "scene_user.c"))

    def test_the_core_needs_only_the_c_library(self) -> None:
        self.assertEqual(self.flags("--print-requires", "--print-requires-private", "gobo"), [])
        self.assertEqual(self.flags("--static", "--libs-only-l", "gobo"), ["-lgobo", "-lm"])
        for name in needed_libraries(self.prefix / "lib/libgobo.so"):
            self.assertRegex(name, r"^(lib[cm]\.so|ld-linux)")

    def test_shared_libraries_export_just_what_the_headers_declare(self) -> None:
        for name, header in HEADER_OF.items():
            exported = defined_symbols(self.prefix / f"lib/lib{name}.so", "--dynamic")
            self.assertEqual(exported, declared_functions(header))

    def test_static_libraries_define_only_gobo_names(self) -> None:
        for name, header in HEADER_OF.items():
            symbols = defined_symbols(self.prefix / f"lib/lib{name}.a", "--extern-only")
            public = {symbol for symbol in symbols if not symbol.startswith("gobo__")}
            self.assertEqual(public, declared_functions(header))

    def test_static_libraries_define_no_name_twice(self) -> None:
        core, scene = (defined_symbols(self.prefix / f"lib/lib{name}.a", "--extern-only") for name in HEADER_OF)
        self.assertEqual(core & scene, set())

    def test_cmake_builds_the_glfw_example(self) -> None:
        source = shutil.copytree(ROOT / "demo/examples/glfw_host", self.scratch / "glfw_host")
        options = [f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_CXX_FLAGS=" + " ".join(STRICT)]
        run("cmake", "-G", "Ninja", "-S", ".", "-B", "build", *options, cwd=source)
        run("cmake", "--build", "build", cwd=source)
        check_example(source / "build/glfw_host", source)

    def test_the_raylib_game_is_left_out_where_there_is_no_raylib(self) -> None:
        options = [f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_raylib=ON"]
        said = run("cmake", "-S", ROOT / "demo/examples/raylib_game", "-B", self.scratch / "game", *options)
        self.assertIn("raylib_game is left out", said)

    def test_cmake_finds_both_libraries_wherever_they_are_moved(self) -> None:
        place = f"-DCMAKE_PREFIX_PATH={self.move_prefix()}"
        lines = ["find_package(gobo REQUIRED)", "add_executable(game main.c)", "target_link_libraries(game gobo::gobo)"]
        build_with_cmake(self.scratch / "core user", lines, place)
        lines = [
            f"find_package(gobo {header_version()} REQUIRED COMPONENTS scene)",
            f'add_executable(game "{self.game}/scene_user.c")',
            "target_link_libraries(game gobo::scene)",
        ]
        build_with_cmake(self.scratch / "scene user", lines, place)

    def move_prefix(self) -> Path:
        moved = self.prefix.rename(self.scratch / "moved prefix")
        self.addCleanup(moved.rename, self.prefix)
        return moved

    def test_the_command_runs_from_anywhere(self) -> None:
        command = self.move_prefix() / "bin/gobo"
        self.assertIn(header_version(), run(command, "--version"))
        scene = {
            "camera": {"position": [0, 0, 1], "target": [0, 0, 0]},
            "objects": [{"shape": "box", "material": {"color": [1, 0.5, 0.25]}}],
            "ambient": [0.5, 0.5, 0.5],
        }
        (self.game / "box.json").write_text(json.dumps(scene))
        run(command, "render", "box.json", "--size", "8x8", "-o", "box.pfm", cwd=self.game)
        pixel = struct.unpack("<3f", (self.game / "box.pfm").read_bytes()[-12:])
        for found, expected in zip(pixel, (0.5, 0.25, 0.125)):
            self.assertAlmostEqual(found, expected, delta=0.01)

    def test_the_demo_runs_from_anywhere(self) -> None:
        flags = ["--frames", "1", "--size", "160x90", "--lights", "50", "--screenshot", "demo.png"]
        run(self.move_prefix() / "bin/gobo-demo", *flags, cwd=self.game, DISPLAY="", WAYLAND_DISPLAY="")
        picture = (self.game / "demo.png").read_bytes()
        self.assertEqual(struct.unpack(">2I", picture[16:24]), (160, 90))
        self.assertGreater(len(picture), 5000, "so small a PNG is nearly blank")


if __name__ == "__main__":
    unittest.main()
