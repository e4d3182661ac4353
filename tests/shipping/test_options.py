"""Configures every combination of the parts that can be switched off."""

import itertools
import json
import unittest
from typing import Any

from support import ROOT, UNOPTIMISED, ScratchTest, attempt, run

PARTS = ("scene", "tools", "demo", "tests")
DECODERS = ("webp", "svg", "openexr", "meshoptimizer", "draco", "utf8proc")


def triangle(primitive: dict[str, Any], view: dict[str, Any], **more: Any) -> str:
    """A model of one flat triangle, whose buffer is zeros."""
    model = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}} | primitive]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36} | view],
        "buffers": [{"uri": "data:;base64," + "A" * 48}, {"byteLength": 36}],
    }
    return json.dumps(model | more)


class OptionsTest(ScratchTest):
    def test_each_combination_builds_what_it_should(self) -> None:
        for number, switches in enumerate(itertools.product((False, True), repeat=len(PARTS))):
            scene, tools, demo, tests = switches
            options = [f"-D{part}=disabled" for part, on in zip(PARTS, switches) if not on]
            with self.subTest(options=options):
                build = self.scratch / str(number)
                run("meson", "setup", build, ROOT, *options)
                targets = json.loads((build / "meson-info/intro-targets.json").read_text())
                programs = {target["name"] for target in targets if target["type"] == "executable"}
                self.assertEqual(any(target["name"] == "gobo-scene" for target in targets), scene)
                self.assertEqual("gobo" in programs, tools and scene)
                self.assertEqual("gobo-demo" in programs, demo and scene)
                self.assertEqual(bool(json.loads((build / "meson-info/intro-tests.json").read_text())), tests)

    def test_a_part_that_needs_gobo_scene_says_so(self) -> None:
        for part in ("tools", "demo"):
            result = attempt("meson", "setup", self.scratch / part, ROOT, "-Dscene=disabled", f"-D{part}=enabled")
            self.assertNotEqual(result.returncode, 0)
            self.assertIn("needs -Dscene=enabled", result.stdout)

    def test_a_build_with_no_decoders_names_what_it_lacks_and_uses_plain_copies(self) -> None:
        build = self.scratch / "bare"
        options = [f"-D{part}=disabled" for part in (*DECODERS, "demo", "tests")]
        run("meson", "setup", build, ROOT, UNOPTIMISED, "--werror", *options)
        run("ninja", "-C", build, "tools/gobo")
        draco = {"extensions": {"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}}}
        meshopt = {"extensions": {"EXT_meshopt_compression": {"buffer": 0, "byteLength": 36}}}
        empty = [{"componentType": 5126, "count": 3, "type": "VEC3"}]
        for model, status, message in (
            (triangle(draco, {}), 0, ""),
            (triangle({}, meshopt), 0, ""),
            (triangle(draco, {}, accessors=empty), 1, "built without Draco; convert"),
            (triangle({}, meshopt | {"buffer": 1}), 1, "built without meshoptimizer; convert"),
            (triangle({}, {}, extensionsRequired=["EXT_texture_webp"]), 0, "built without libwebp"),
        ):
            with self.subTest(message=message):
                (build / "model.gltf").write_text(model)
                result = attempt(build / "tools/gobo", "check", build / "model.gltf")
                self.assertEqual((result.returncode, bool(result.stderr)), (status, bool(message)), result.stderr)
                self.assertIn(message, result.stderr)
        for start, message in ((b"<svg/>", "built without librsvg"), (b"v/1\x01", "built without OpenEXR")):
            (build / "image").write_bytes(start)
            self.assertIn(message, attempt(build / "tools/gobo", "check", build / "image").stderr)


if __name__ == "__main__":
    unittest.main()
