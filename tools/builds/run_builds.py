#!/usr/bin/env python3
"""Installs Plait into the local Maven repository, and builds the projects in tests/builds with it."""

import argparse
import sys
import unittest
from pathlib import Path

import projects


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, help="a ready `transform`, instead of one that cargo builds")
    parser.add_argument("--installed", action="store_true", help="test what is installed already")
    parser.add_argument("words", nargs="*", help="run only the tests whose names hold one of these")
    options = parser.parse_args()
    if not options.installed:
        ready = [f"-Dplait.program={options.program.resolve()}"] if options.program else []
        command = [*projects.MAVEN, "-f", "java/pom.xml", "install", "-Dmaven.test.skip=false", *ready]
        log = projects.run(command, projects.ROOT).succeeds().log
        print(*(line for line in log.splitlines() if "Tests run:" in line and " in " in line), sep="\n")
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{word}*" for word in options.words] or None
    result = unittest.TextTestRunner(verbosity=2).run(loader.discover(str(Path(__file__).parent)))
    return 0 if result.wasSuccessful() and result.testsRun else 1


if __name__ == "__main__":
    sys.exit(main())
