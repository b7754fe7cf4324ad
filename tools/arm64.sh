#!/bin/bash
# Compiles the solvers for arm64, the processor of Apple Silicon, and checks them under qemu-user.
# It needs Debian, and installs its tools with apt-get.
set -euo pipefail
cd "$(dirname "$0")/.."

Rscript -e 'source("tools/setup.R")' -e 'install_dependencies(programs = c(
  `aarch64-linux-gnu-g++` = "g++-aarch64-linux-gnu", `qemu-aarch64` = "qemu-user"))'
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The check never calls the BLAS or LAPACK, so the linker need not find them.
aarch64-linux-gnu-g++ -std=c++14 -O2 -fopenmp -DNDEBUG -DEIGEN_DONT_PARALLELIZE -DUSE_FC_LEN_T \
  -Isrc -isystem "$(Rscript -e 'cat(R.home("include"))')" \
  -isystem "$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')" \
  tools/solver-check.cpp src/linear-algebra.cpp src/sparse-lu.cpp -o "$scratch/check" \
  -static -Wl,--unresolved-symbols=ignore-in-object-files
qemu-aarch64 "$scratch/check"
