#!/usr/bin/env python3
"""Makes a release: a Maven repository with the plugins, the support, and the program for each platform.

One machine builds for all, with rustup, cargo-zigbuild and Zig: `pip install cargo-zigbuild ziglang`.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The classifiers that the plugins ask for, and Rust's targets. With musl, one file runs on every Linux.
TARGETS = {
    "linux-x86_64": "x86_64-unknown-linux-musl",
    "linux-aarch_64": "aarch64-unknown-linux-musl",
    "osx-x86_64": "x86_64-apple-darwin",
    "osx-aarch_64": "aarch64-apple-darwin",
    "windows-x86_64": "x86_64-pc-windows-gnu",
    "windows-aarch_64": "aarch64-pc-windows-gnullvm",
}


class Failure(Exception):
    pass


def call(*command: str) -> None:
    print("+", *command, file=sys.stderr, flush=True)
    program = shutil.which(command[0])
    if program is None:
        raise Failure(f"{command[0]} is not on the PATH")
    environment = {**os.environ, "CARGO_PROFILE_RELEASE_STRIP": "symbols"}
    status = subprocess.run([program, *command[1:]], cwd=ROOT, env=environment, check=False).returncode
    if status != 0:
        raise Failure(f"{command[0]} ended with status {status}")


def build(platform: str) -> Path:
    target = TARGETS[platform]
    if shutil.which("cargo-zigbuild") is None:
        raise Failure(f"building for {platform} needs `pip install cargo-zigbuild ziglang`")
    call("rustup", "target", "add", target)
    call("cargo", "zigbuild", "--release", "--locked", "--target", target, "--target-dir", "target")
    return ROOT / "target" / target / "release" / ("transform.exe" if "windows" in target else "transform")


def platform_of(program: Path) -> str | None:
    """Reads it from the header of an ELF, Mach-O or PE file."""
    with program.open("rb") as file:
        head = file.read(4096)

    def number(at: int) -> int:
        return int.from_bytes(head[at : at + 2], "little")

    if head.startswith(b"\x7fELF"):
        return {0x3E: "linux-x86_64", 0xB7: "linux-aarch_64"}.get(number(18))
    if head.startswith(b"\xcf\xfa\xed\xfe"):
        return {7: "osx-x86_64", 12: "osx-aarch_64"}.get(number(4))
    if head.startswith(b"MZ"):
        return {0x8664: "windows-x86_64", 0xAA64: "windows-aarch_64"}.get(number(number(0x3C) + 4))
    return None


def release(platforms: list[str], ready: list[Path], folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()):
        raise Failure(f"{folder} is not empty")
    programs = {}
    for program in ready:
        platform = platform_of(program)
        if platform is None or platform not in platforms:
            raise Failure(f"{program} is a program for none of {', '.join(platforms)}")
        programs[platform] = program.resolve()
    for platform in platforms:
        if platform not in programs:
            programs[platform] = build(platform)
    deploy = ["mvn", "--batch-mode", "--quiet", "-f", "java/pom.xml", "deploy", "-Dmaven.install.skip"]
    deploy.append(f"-DaltDeploymentRepository=release::{folder.resolve().as_uri()}")
    for index, (platform, program) in enumerate(programs.items()):
        only = ["--projects", "program"] if index else []
        call(*deploy, *only, f"-Dplait.program={program}", f"-Dplait.platform={platform}")
    print(f"{folder} holds the release for {', '.join(programs)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="where the repository goes; it must be new or empty")
    parser.add_argument("--platform", action="append", choices=TARGETS, help="only this one; repeatable")
    parser.add_argument(
        "--program", action="append", type=Path, default=[], help="one that was built elsewhere; repeatable"
    )
    options = parser.parse_args()
    try:
        release(options.platform or list(TARGETS), options.program, options.folder)
    except (Failure, OSError) as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
