#!/bin/sh
# Stands for a Plait with a fault. The test names the real one in PLAIT_PROGRAM.
"$PLAIT_PROGRAM" "$@" || exit
[ "$1" = --version ] || echo 'class Fault { int n = ""; }' >>target/plait/optimise/sources/faulty/Spoilt.java
