"""Copies of the projects in tests/builds, and the tools that build and run them."""

import os
import re
import shutil
import subprocess
import zipfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "builds"

# For a JVM that ends before its optimising compiler would pay.
QUICK_JVM = "-Xshare:auto -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
MAVEN = ["mvn", "--batch-mode", "--no-transfer-progress"]
LOCAL_REPOSITORY = Path.home() / ".m2" / "repository"
SUPPORT = re.compile(r"plait/runtime/\w+/")


@dataclass(frozen=True)
class Run:
    status: int
    log: str

    def succeeds(self) -> "Run":
        assert self.status == 0, self.log
        return self

    def fails(self) -> "Run":
        assert self.status != 0, self.log
        return self

    def says(self, text: str) -> "Run":
        assert text in self.log, f"`{text}` is not in:\n{self.log}"
        return self

    def lacks(self, text: str) -> "Run":
        assert text not in self.log, f"`{text}` is in:\n{self.log}"
        return self


def run(command: list[str], folder: Path, **variables: str) -> Run:
    environment = {"MAVEN_OPTS": QUICK_JVM, "GRADLE_OPTS": QUICK_JVM, **os.environ, **variables}
    done = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    return Run(done.returncode, done.stdout)


def path_without_rust() -> str:
    places = os.environ["PATH"].split(os.pathsep)
    kept = [it for it in places if not any(shutil.which(name, path=it) for name in ("cargo", "transform"))]
    assert shutil.which("mvn", path=os.pathsep.join(kept)), "mvn shares its folder with cargo or transform"
    return os.pathsep.join(kept)


def installed_program() -> Path:
    return max((LOCAL_REPOSITORY / "plait" / "plait-program").glob("*/*.exe"), key=os.path.getmtime)


class Project:
    """A fresh copy, at a path with a space. It is built with neither cargo nor transform on the PATH."""

    def __init__(self, name: str, label: str) -> None:
        home = WORK / f"{label} copy"
        shutil.rmtree(home, ignore_errors=True)
        shutil.copytree(ROOT / "tests" / "builds", home, ignore=shutil.ignore_patterns("target", "build"))
        self.folder = home / name

    def __truediv__(self, name: str) -> Path:
        return self.folder / name

    def mvn(self, *arguments: str, **variables: str) -> Run:
        return self.run([*MAVEN, *arguments], PLAIT_PROGRAM=str(installed_program()), **variables)

    def gradle(self, *arguments: str) -> Run:
        options = ["--no-daemon", "--console=plain", f"-Dmaven.repo.local={LOCAL_REPOSITORY}"]
        return self.run(["gradle", *options, "--gradle-user-home", str(WORK / "gradle-home"), *arguments])

    def run(self, command: list[str], **variables: str) -> Run:
        return run(command, self.folder, PATH=path_without_rust(), **variables)

    def edit(self, name: str, old: str, new: str) -> None:
        text = (self / name).read_text()
        assert old in text, text
        (self / name).write_text(text.replace(old, new))

    def forks_to_the_same_result(self, original: list[str], optimised: list[str]) -> None:
        """Takes the arguments of `java` for two versions of one of the projects' main classes."""
        java = ["java", *QUICK_JVM.split(), "-Dplait.threads=4"]
        wanted = self.run([*java, *original]).succeeds().says("alone").log
        self.run([*java, *optimised]).succeeds().says(wanted.replace("alone", "forked"))


def entries(archive: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(archive) as opened:
        assert opened.testzip() is None
        assert len(set(opened.namelist())) == len(opened.namelist())
        return {name: opened.read(name) for name in opened.namelist()}


def support_in(archive: Path) -> set[str]:
    """The folders of the copies of the support."""
    return {found.group() for name in entries(archive) if (found := SUPPORT.search(name))}


def is_forked(archive: Path, name: str) -> bool:
    """Whether a class calls a copy of the support that the archive holds."""
    return any(folder.encode() in entries(archive)[name] for folder in support_in(archive))
