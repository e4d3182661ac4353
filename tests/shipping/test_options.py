"""Configures every combination of the parts that can be switched off."""

import itertools
import json
import unittest

from support import ROOT, ScratchTest, attempt, run

PARTS = ("scene", "tools", "demo", "tests")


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


if __name__ == "__main__":
    unittest.main()
