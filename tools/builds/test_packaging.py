"""The kinds of archive that Maven makes, each a module of tests/builds/reactor."""

import os
import re
import shutil
import unittest
from pathlib import Path

from projects import Project, Run, entries, is_forked, support_in

WAVES = "demo/Waves.class"


class Reactor(unittest.TestCase):
    project: Project
    build: Run

    @classmethod
    def setUpClass(cls) -> None:
        cls.project = Project("reactor", "reactor")
        cls.build = cls.project.mvn("verify", "--threads", "2").succeeds()

    def jar(self, module: str, extension: str = "jar") -> Path:
        return self.project / f"{module}/target/{module}-1.{extension}"

    def classes(self, *modules: str) -> str:
        return os.pathsep.join(f"{module}/target/classes" for module in modules)

    def runs(self, module: str, main: str) -> None:
        self.project.forks_to_the_same_result(
            ["-cp", self.classes(module), main], ["-cp", str(self.jar(module)), main]
        )

    def exports(self, module: str, name: str) -> list[str]:
        path = os.pathsep.join(str(self.jar(it)) for it in {module, "core"})
        command = ["java", "-p", path, "--describe-module", name]
        described = self.project.run(command).succeeds().says("contains plait.runtime.")
        return sorted(re.findall(r"^exports (\S+)", described.log, re.MULTILINE))

    def test_two_modules_each_hide_a_copy_of_the_support(self) -> None:
        self.assertEqual(self.exports("core", "core"), ["core", "core.kinds"])
        self.assertEqual(self.exports("app", "app"), ["app"])
        self.assertEqual(len(support_in(self.jar("core")) | support_in(self.jar("app"))), 2)
        self.assertEqual(entries(self.jar("core"))["core/note.txt"], b"kept\n")
        path = os.pathsep.join([str(self.jar("core")), str(self.jar("app"))])
        original = ["-cp", self.classes("core", "app"), "app.Main"]
        self.project.forks_to_the_same_result(original, ["-p", path, "-m", "app/app.Main"])

    def test_tests_and_coverage_see_the_originals_of_every_module(self) -> None:
        self.build.says("SeenTest sees original original").says("SeenIT sees original original")
        self.build.lacks("sees rewritten").lacks("does not match")
        coverage = (self.project / "coverage/target/site/jacoco-aggregate/jacoco.csv").read_text()
        self.assertIn(",core,Sines,0,", coverage)

    def test_shade_moves_and_keeps_the_support(self) -> None:
        shaded = ["-cp", str(self.jar("shaded"))]
        self.assertEqual(len(support_in(self.jar("shaded"))), 3)
        self.project.forks_to_the_same_result(
            ["-cp", self.classes("shaded"), "demo.Main"], [*shaded, "moved.demo.Main"]
        )
        self.project.forks_to_the_same_result(
            ["-cp", self.classes("core", "app"), "app.Main"], [*shaded, "app.Main"]
        )

    def test_lombok(self) -> None:
        self.assertTrue(is_forked(self.jar("lombok"), "yard/Kiln.class"))
        self.assertTrue(is_forked(self.jar("lombok"), "yard/Glaze.class"))
        self.assertIn(b"MethodParameters", entries(self.jar("lombok"))["yard/Kiln.class"])
        self.runs("lombok", "yard.Main")

    def test_a_processor_that_generates_sources(self) -> None:
        self.runs("generated", "made.Main")
        self.assertNotIn(b"SourceFile", entries(self.jar("generated"))["made/Waves.class"])
        self.build.lacks("Draft")

    def test_spring_boot(self) -> None:
        self.project.forks_to_the_same_result(
            ["-cp", self.classes("boot"), "demo.Main"], ["-jar", str(self.jar("boot"))]
        )

    def test_a_bundle_neither_exports_nor_imports_the_support(self) -> None:
        manifest = entries(self.jar("bundle"))["META-INF/MANIFEST.MF"]
        self.assertIn(b"Export-Package: demo", manifest)
        self.assertNotIn(b"plait", manifest)
        self.runs("bundle", "demo.Main")

    def test_a_generated_descriptor_does_not_export_the_support(self) -> None:
        self.assertEqual(self.exports("moditect", "demo"), ["demo"])
        self.project.forks_to_the_same_result(
            ["-cp", self.classes("moditect"), "demo.Main"],
            ["-p", str(self.jar("moditect")), "-m", "demo/demo.Main"],
        )

    def test_classes_for_java_8_beside_a_descriptor(self) -> None:
        self.assertTrue(is_forked(self.jar("eight"), WAVES))
        self.assertEqual(entries(self.jar("eight"))[WAVES][7], 44 + 8)
        self.assertEqual(self.exports("eight", "demo"), ["demo"])

    def test_a_war(self) -> None:
        war = self.jar("war", "war")
        self.assertTrue(is_forked(war, f"WEB-INF/classes/{WAVES}"))
        self.assertEqual([name for name in entries(war) if name.startswith("plait")], [])

    def test_a_class_with_several_versions_is_unknown_code(self) -> None:
        self.assertTrue(is_forked(self.jar("versions"), "many/Waves.class"))
        self.assertFalse(is_forked(self.jar("versions"), "many/Steps.class"))
        original = os.pathsep.join(
            [self.classes("versions") + "/META-INF/versions/17", self.classes("versions")]
        )
        self.project.forks_to_the_same_result(
            ["-cp", original, "many.Main"], ["-cp", str(self.jar("versions")), "many.Main"]
        )

    def test_a_class_that_was_changed_after_compilation_is_kept(self) -> None:
        self.build.says("Waves.java keeps its original classes: demo/Waves.class in the build is not")
        self.assertIn(b"tan", entries(self.jar("patched"))[WAVES])
        self.assertEqual(support_in(self.jar("patched")), set())

    def test_a_woven_class_is_unknown_code(self) -> None:
        self.build.says("($jacocoInit) and 1 more, so they count as unknown code")
        self.assertIn(b"$jacocoInit", entries(self.jar("woven"))[WAVES])
        self.assertEqual(support_in(self.jar("woven")), set())

    def test_only_the_file_whose_output_does_not_compile_is_kept(self) -> None:
        self.build.says("Spoilt.java keeps its original classes: Plait's output does not compile")
        self.assertEqual(self.build.log.count("keeps its original classes"), 2)
        self.assertTrue(is_forked(self.jar("faulty"), "faulty/Sound.class"))
        self.assertFalse(is_forked(self.jar("faulty"), "faulty/Spoilt.class"))

    def test_a_second_build_does_nothing(self) -> None:
        modules = ["core", "app", "plain", "lombok", "generated", "boot", "bundle", "versions", "faulty"]
        before = [self.jar(module).read_bytes() for module in modules]
        build = self.project.mvn("package", "-DskipTests", "-pl", ",".join(modules)).succeeds()
        self.assertEqual(build.log.count("Nothing to optimise"), len(modules), build.log)
        self.assertEqual([self.jar(module).read_bytes() for module in modules], before)

    def test_a_module_with_no_site_is_as_without_plait(self) -> None:
        before = self.jar("plain").read_bytes()
        other = Project("reactor", "plain")
        other.mvn("package", "-Dplait.skip", "-pl", "plain").succeeds()
        self.assertEqual((other / "plain/target/plain-1.jar").read_bytes(), before)
        shutil.rmtree(other.folder.parent)


class RewrittenTests(unittest.TestCase):
    def test_one_property_runs_the_tests_on_the_rewritten_classes_too(self) -> None:
        project = Project("reactor", "tested")
        build = project.mvn("verify", "-Dplait.test", "-pl", "app", "-am").succeeds()
        self.assertEqual(
            re.findall(r"Seen\w+ sees .*", build.log),
            [
                "SeenTest sees original original",
                "SeenTest sees rewritten rewritten",
                "SeenIT sees rewritten rewritten",
            ],
        )
        project.mvn("test", "-pl", "app", "-am").succeeds().says("SeenTest sees original original")
        failed = project.mvn("package", "-Dplait.test", "-Ddislike=true", "-pl", "app", "-am").fails()
        failed.says("On the rewritten classes")
