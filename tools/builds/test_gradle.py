"""The Gradle plugin, in whole builds with the `gradle` on the PATH."""

import shutil
import unittest

from projects import Project, entries, is_forked, support_in

JAR = "build/libs/demo.jar"
PLAIN = "plain/build/libs/plain.jar"
WAVES = "demo/Waves.class"


class Gradle(unittest.TestCase):
    def test_a_project_through_its_states(self) -> None:
        self.assertTrue(
            shutil.which("gradle"), "gradle is not on the PATH; Debian's package `gradle` will do"
        )
        project = Project("gradle", "gradle")
        build = project.gradle("build", "jar", "sourcesJar", "-Pplait.test").succeeds()
        build.says("SeenTest sees original original").says("SeenTest sees rewritten rewritten").lacks(
            "Plait leaves"
        )
        project.forks_to_the_same_result(
            ["-cp", "build/classes/java/main", "demo.Main"], ["-cp", JAR, "demo.Main"]
        )
        self.assertTrue(is_forked(project / "build/libs/demo.war", f"WEB-INF/classes/{WAVES}"))
        source = entries(project / "build/libs/demo-sources.jar")["demo/Waves.java"]
        self.assertEqual(source, (project / "../waves/demo/Waves.java").read_bytes())
        self.assertIn('"demo.Waves"', (project / "build/plait.json").read_text())
        optimised, plain = (project / JAR).read_bytes(), (project / PLAIN).read_bytes()

        project.gradle("jar", "test").succeeds().says(":plaitOptimise UP-TO-DATE").lacks(" executed")

        project.gradle("jar", "-Pplait.skip").succeeds()
        self.assertEqual(support_in(project / JAR), set())
        self.assertEqual((project / PLAIN).read_bytes(), plain)

        project.gradle("jar", "-Pplait.executable=no-such-program").succeeds().says(
            "Plait leaves the classes"
        )
        self.assertEqual(support_in(project / JAR), set())

        project.gradle("jar").succeeds()
        self.assertEqual((project / JAR).read_bytes(), optimised)

        (project / "../plait.toml").write_text('passes = ["reorder"]\n')
        project.gradle("jar").succeeds()
        self.assertEqual(support_in(project / JAR), set())
