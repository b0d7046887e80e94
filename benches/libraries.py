"""The libraries that the benchmarks call, and their sources. pom.xml gives the versions."""

import zipfile
from dataclasses import dataclass
from pathlib import Path

from kept import kept
from tools import DOWNLOADS, jar

# For the libraries' sources and original classes, which outlive a `cargo clean`.
ORIGINALS = DOWNLOADS / "benches"


@dataclass(frozen=True)
class Library:
    # The artifacts whose sources are transformed as one program, and the jars that those need.
    sources: tuple[str, ...]
    needs: tuple[str, ...] = ()


# One for each file of benches/libraries.
LIBRARIES = {
    "CommonsMath": Library(("commons-math3",)),
    "Ejml": Library(("ejml-core", "ejml-ddense"), ("ejml-core", "annotations", "javax.annotation-api")),
    "JamaMatrix": Library(("jama",)),
    "BioJava": Library(("biojava-alignment", "biojava-core"), ("forester", "slf4j-api")),
    "Finmath": Library(("finmath-lib",), ("commons-math3", "commons-lang3", "jblas")),
    "FuzzyWuzzy": Library(("fuzzywuzzy",)),
    "ImageJ": Library(("ij",)),
    "Imaging": Library(("commons-imaging",), ("commons-io", "commons-lang3")),
    "JGraphT": Library(("jgrapht-core",), ("jheaps", "apfloat")),
    "Jdsp": Library(("jdsp",), ("commons-math3", "iirj", "ssj", "wavfile", "xchart")),
    "JhLabs": Library(("filters",)),
    "Jts": Library(("jts-core",)),
    "Libsvm": Library(("libsvm",)),
    "Scrypt": Library(("scrypt",)),
    "Smile": Library(("smile-core", "smile-data", "smile-graph", "smile-math"), ("slf4j-api",)),
}

# EJML's few files that need these come from its binary jar, untransformed.
UNBUILDABLE_IMPORTS = (b"import lombok.", b"import us.hebi.")


def library_sources(library: str) -> Path:
    """A library's resources and its sources, all as UTF-8 and outside any module."""
    jars = [jar(f"{name}-sources") for name in LIBRARIES[library].sources]
    return kept(ORIGINALS / "sources" / library, jars, lambda tree: unpack(jars, tree))


def unpack(jars: list[Path], tree: Path) -> None:
    for file in jars:
        with zipfile.ZipFile(file) as archive:
            for entry in archive.namelist():
                if entry.startswith("META-INF/") or entry.endswith("module-info.java"):
                    continue
                text = archive.read(entry)
                if not entry.endswith(".java"):
                    archive.extract(entry, tree)
                elif not any(line in text for line in UNBUILDABLE_IMPORTS):
                    Path(archive.extract(entry, tree)).write_bytes(text.decode(errors="replace").encode())
