"""Projects whose checks would fail on any trace of Plait."""

import json
import shutil
import unittest
from pathlib import Path

from projects import Project, entries, is_forked, support_in

JAR = "target/tide-1.jar"
TIDES = "tide/Tides.class"
SOURCE = "src/main/java/tide/Tides.java"


class Strict(unittest.TestCase):
    def test_every_profile_passes_and_gives_the_same_small_jar(self) -> None:
        project = Project("strict", "profiles")
        jars = set()
        zones = {"": "UTC", "coverage": "Asia/Tokyo", "errorprone": "America/Lima", "docs": "UTC"}
        for profile, zone in zones.items():
            shutil.rmtree(project / "target", ignore_errors=True)
            chosen = [f"-P{profile}"] if profile else []
            project.mvn("verify", *chosen, TZ=zone).succeeds().says("Tests run: 1").lacks("[WARNING]")
            self.assertTrue(is_forked(project / JAR, TIDES))
            self.assertNotIn(b"plait", (project / "target/classes" / TIDES).read_bytes())
            jars.add((project / JAR).read_bytes())
        self.assertEqual(len(jars), 1)
        self.assertLessEqual(len(jars.pop()), 40_000)

    def test_later_builds_follow_edits_and_settings(self) -> None:
        project = Project("strict", "later")
        project.mvn("package", "-DskipTests").succeeds()
        first = (project / JAR).read_bytes(), (project / JAR).stat().st_mtime_ns
        project.mvn("package", "-DskipTests").succeeds().says("Nothing to optimise").lacks("Optimised")
        self.assertEqual(((project / JAR).read_bytes(), (project / JAR).stat().st_mtime_ns), first)

        project.mvn("package", "-DskipTests", "-Dplait.skip").succeeds()
        self.assertEqual(support_in(project / JAR), set())
        project.edit(SOURCE, "Math.cos(2", "Math.tan(2")
        project.mvn("package", "-DskipTests").succeeds()
        self.assertTrue(is_forked(project / JAR, TIDES))
        self.assertIn(b"tan", entries(project / JAR)[TIDES])

        project.edit(SOURCE, "Math.tan(2", "Math.tna(2")
        project.mvn("package").fails().says(f"{project / SOURCE}:[17,")

    def test_the_goal_may_follow_the_packaging(self) -> None:
        project = Project("strict", "direct")
        project.edit("pom.xml", "<goal>optimise</goal>", "")
        goal = "plait:plait-maven-plugin:0.1.0:optimise"
        project.mvn("package", "-DskipTests", goal).succeeds()
        project.mvn(goal, "-Dplait.keepLines=false").succeeds().says("packaged nothing to optimise")
        self.assertTrue(is_forked(project / JAR, TIDES))
        project.mvn("package", "-DskipTests", goal, "-Dplait.arguments=--pass=reorder").succeeds()
        self.assertFalse(is_forked(project / JAR, TIDES))

    def test_the_support_jar_can_be_shared(self) -> None:
        project = Project("strict", "shared")
        support = "<groupId>plait</groupId><artifactId>plait-runtime</artifactId><version>0.1.0</version>"
        project.edit("pom.xml", "<dependencies>", f"<dependencies><dependency>{support}</dependency>")
        project.mvn("package", "-Dplait.test", "-Dplait.runtimePackage=plait.runtime").succeeds()
        self.assertIn(b"plait/runtime/", entries(project / JAR)[TIDES])
        self.assertEqual([name for name in entries(project / JAR) if name.startswith("plait")], [])

    def test_a_platform_without_a_program_gets_a_warning(self) -> None:
        project = Project("strict", "platform")
        build = project.mvn("--offline", "package", "-DskipTests", MAVEN_OPTS="-Dos.arch=z80").succeeds()
        build.says("[WARNING] Plait leaves the classes as they are: Plait has no program for").says("-z80")
        self.assertEqual(support_in(project / JAR), set())

    def test_a_toolchain_compiles_the_rewritten_files(self) -> None:
        javacs = sorted(Path("/usr/lib/jvm").glob("*2[1-9]*/bin/javac"))
        if not javacs:
            self.skipTest("there is no JDK 21 or later in /usr/lib/jvm")
        project = Project("strict", "toolchain")
        (project / "toolchains.xml").write_text(
            "<toolchains><toolchain><type>jdk</type><provides><version>21</version></provides>"
            f"<configuration><jdkHome>{javacs[-1].parents[1]}</jdkHome></configuration></toolchain></toolchains>"
        )
        project.edit(
            "pom.xml", "<showWarnings>", "<jdkToolchain><version>21</version></jdkToolchain><showWarnings>"
        )
        project.mvn(
            "-t", "toolchains.xml", "package", "-Dmaven.test.skip", "-Dmaven.compiler.release=21"
        ).succeeds()
        self.assertTrue(is_forked(project / JAR, TIDES))
        self.assertEqual(entries(project / JAR)[TIDES][7], 44 + 21)


class Checkers(unittest.TestCase):
    def test_checkstyle_spotbugs_coverage_and_the_source_jar_see_the_originals(self) -> None:
        project = Project("gates", "gates")
        build = project.mvn("verify", "-Dplait.test").succeeds().says("0 Checkstyle violations")
        build.says("BugInstance size is 0").says("on the rewritten classes").lacks("does not match")
        self.assertTrue(is_forked(project / "target/gates-1.jar", TIDES))
        sources = entries(project / "target/gates-1-sources.jar")
        self.assertEqual([name for name in sources if name.endswith(".java")], ["tide/Tides.java"])
        self.assertEqual(sources["tide/Tides.java"], (project / f"../strict/{SOURCE}").read_bytes())
        self.assertIn("gates,tide,Tides,0,", (project / "target/site/jacoco/jacoco.csv").read_text())


class Profile(unittest.TestCase):
    def test_both_goals_and_gradle_rewrite_only_where_it_shows_time(self) -> None:
        project = Project("reactor", "profile")
        waves = (project / "../waves/demo/Waves.java").read_text()
        (project / "../waves/demo/Cold.java").write_text(waves.replace("Waves", "Cold"))
        project.edit("../waves/demo/Main.java", "4_000_000", "40_000_000")
        war = ["-pl", "war", "-Dplait.report=target/sites.json"]
        project.mvn("compile", *war).succeeds()
        record = "-XX:StartFlightRecording=settings=profile,filename=run.jfr"
        project.run(["java", record, "-cp", "war/target/classes", "demo.Main"]).succeeds()

        project.mvn("plait:plait-maven-plugin:0.1.0:report", *war, "-Dplait.profile=run.jfr").succeeds()
        sites = json.loads((project / "war/target/sites.json").read_text())["sites"]
        self.assertGreater(next(site["share"] for site in sites if site["class"] == "demo.Waves"), 0.1)

        project.mvn("package", *war, "-Dplait.profile=run.jfr").succeeds()
        gradle = Project("gradle", "profile for gradle")
        shutil.copytree(project / "../waves", gradle / "../waves", dirs_exist_ok=True)
        gradle.gradle("war", f"-Pplait.profile={project / 'run.jfr'}").succeeds()
        for archive in (project / "war/target/war-1.war", gradle / "build/libs/demo.war"):
            self.assertTrue(is_forked(archive, "WEB-INF/classes/demo/Waves.class"))
            self.assertFalse(is_forked(archive, "WEB-INF/classes/demo/Cold.class"))

        (project / "../plait.toml").write_text('profile = "reactor/run.jfr"\n')
        project.mvn("package", *war).succeeds().says("Optimised")
        (project / "run.jfr").write_text("damaged")
        project.mvn("package", *war).succeeds().says("run.jfr").says("Plait leaves the classes as they are")
        self.assertEqual(support_in(project / "war/target/war-1.war"), set())


class Report(unittest.TestCase):
    def test_a_reactor_is_tried_without_an_entry_in_its_pom(self) -> None:
        project = Project("reactor", "report")
        pom = (project / "pom.xml").read_text()
        project.edit(
            "pom.xml", pom[pom.index("    <plugins>\n      <plugin>\n") : pom.index("  </build>")], ""
        )
        goal = ["plait:plait-maven-plugin:0.1.0:report", "-Dplait.report=target/sites.json"]
        project.mvn(*goal, "-pl", "app", "-am").succeeds().says("The report is")
        report = json.loads((project / "app/target/sites.json").read_text())
        self.assertIn("app.Logs", [site["class"] for site in report["sites"] if site["status"] != "declined"])
        self.assertEqual(report["calls"]["unresolved"], 0)
        self.assertEqual(list((project / "app/target").glob("*.jar")), [])
