"""The release script, with this machine's program and the bare header of another platform's."""

import shutil
import sys
import unittest

from projects import ROOT, WORK, installed_program, run


class Release(unittest.TestCase):
    def test_ready_programs_make_a_repository(self) -> None:
        home = WORK / "release"
        shutil.rmtree(home, ignore_errors=True)
        home.mkdir(parents=True)
        own = installed_program().stem.split("-", 3)[3]
        other, processor = ("osx-aarch_64", b"\x0c") if own != "osx-aarch_64" else ("osx-x86_64", b"\x07")
        (home / "other").write_bytes(b"\xcf\xfa\xed\xfe" + processor + b"\x00\x00\x01")
        script = [
            sys.executable,
            str(ROOT / "tools/release/release.py"),
            "the repository",
            f"--platform={own}",
        ]
        script += [f"--program={installed_program()}", "--program=other"]

        run(script, home).fails().says(f"other is a program for none of {own}")
        run([*script, f"--platform={other}"], home).succeeds()
        files = {file.name: file for file in (home / "the repository").rglob("*")}
        self.assertEqual(files[installed_program().name].read_bytes(), installed_program().read_bytes())
        wanted = [f"plait-program-0.1.0-{other}.exe.sha1", "plait.gradle.plugin-0.1.0.pom"]
        wanted += [
            f"plait-{it}-0.1.0.jar" for it in ("runtime", "build-core", "maven-plugin", "gradle-plugin")
        ]
        self.assertEqual([name for name in wanted if name not in files], [])
        run([*script, f"--platform={other}"], home).fails().says("is not empty")
