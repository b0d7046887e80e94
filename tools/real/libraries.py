"""Reads the table of libraries, and gets their jars and sources."""

import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import tomllib
from common import HERE, Settings, benches, digest

COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy"


@dataclass(frozen=True)
class Suite:
    needs: list[str] = field(default_factory=list)
    # A pattern for the names of test classes that are not run.
    without: str = "^$"


@dataclass(frozen=True)
class Library:
    """Artifacts are written group:name:version, and then perhaps :classifier."""

    name: str
    sources: list[str]
    needs: list[str] = field(default_factory=list)
    release: int = 8
    encoding: str = "UTF-8"
    # Whether it uses classes of the JDK that --release hides.
    internals: bool = False
    # A pattern for the paths of source files that are not unpacked.
    without: str = "^$"
    flags: list[str] = field(default_factory=list)
    suite: Suite | None = None

    def source_jars(self) -> list[str]:
        return [f"{artifact}:sources" for artifact in self.sources]

    def test_jars(self) -> list[str]:
        return [f"{artifact}:tests" for artifact in self.sources]

    def javac_options(self) -> list[str]:
        release = str(self.release)
        level = ["-source", release, "-target", release] if self.internals else ["--release", release]
        return [*level, "-encoding", self.encoding]

    def identity(self) -> object:
        """All that the original's classes depend on."""
        return (self.sources, self.without, self.needs, self.javac_options())


def read_table() -> dict[str, Library]:
    file = HERE / "libraries.toml"
    try:
        table = tomllib.loads(file.read_text())
        suites = {name: Suite(**row.pop("suite")) for name, row in table.items() if "suite" in row}
        return {name: Library(name, **row, suite=suites.get(name)) for name, row in table.items()}
    except (tomllib.TOMLDecodeError, TypeError) as error:
        raise benches.Failure(f"{file}: {error}") from error


def jars(artifacts: Iterable[str], settings: Settings) -> list[Path]:
    """Has Maven download those that the cache lacks, without their dependencies."""
    folder = settings.cache / "jars"
    files = {artifact: folder / f"{artifact.replace(':', '_')}.jar" for artifact in artifacts}
    if missing := [(artifact, file) for artifact, file in files.items() if not file.exists()]:
        benches.note(f"downloading {len(missing)} jars")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "pom.xml").write_text(pom(missing))
        benches.call("mvn", "-q", "-B", "-f", folder / "pom.xml", COPY, f"-DoutputDirectory={folder}")
    return list(files.values())


def pom(wanted: list[tuple[str, Path]]) -> str:
    def item(artifact: str, file: Path) -> str:
        tags = ("destFileName", "groupId", "artifactId", "version", "classifier")
        parts = zip(tags, [file.name, *artifact.split(":")], strict=False)
        return f"<artifactItem>{''.join(f'<{tag}>{text}</{tag}>' for tag, text in parts)}</artifactItem>"

    return f"""<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>plait</groupId><artifactId>plait-real-code</artifactId><version>0</version>
  <build><plugins><plugin>
    <artifactId>maven-dependency-plugin</artifactId>
    <configuration><artifactItems>{"".join(item(*it) for it in wanted)}</artifactItems></configuration>
  </plugin></plugins></build>
</project>
"""


def sources(library: Library, settings: Settings) -> Path:
    """The Java files, byte for byte. A library is compiled on the class path, so it loses its module-info."""
    tree = settings.cache / "sources" / f"{library.name}-{digest(library.sources, library.without)}"
    wanted = rf"(?!META-INF/|.*module-info|.*(?:{library.without})).*\.java$"
    return unpacked(jars(library.source_jars(), settings), wanted, tree)


def unpacked(archives: list[Path], wanted: str, tree: Path) -> Path:
    """Makes the tree on first use, from the entries whose names match."""
    if not tree.exists():
        unfinished = benches.emptied(tree.with_name(f"{tree.name}.part"))
        for file in archives:
            with zipfile.ZipFile(file) as archive:
                archive.extractall(
                    unfinished, [name for name in archive.namelist() if re.match(wanted, name)]
                )
        unfinished.rename(tree)
    return tree
