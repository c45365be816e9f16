#!/bin/bash
# ClusterFuzzLite runs this in the checkout, with CXX, CXXFLAGS, LIB_FUZZING_ENGINE, WORK and OUT set.
set -euo pipefail

# The distribution's pugixml, fmt and GeographicLib are built on libstdc++, not on libc++. The
# fuzzers run in an image without them, so they travel in $OUT/lib.
# shellcheck disable=SC2016
cmake -S . -B "$WORK/cdcp" -G Ninja -DCDCP_LIBFUZZER=ON -DCDCP_COMMAND=OFF -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_CXX_COMPILER="$CXX" -DCMAKE_CXX_FLAGS="${CXXFLAGS//-stdlib=libc++/} -stdlib=libstdc++" \
  -DCDCP_FUZZ_ENGINE="$LIB_FUZZING_ENGINE" -DCMAKE_BUILD_WITH_INSTALL_RPATH=ON \
  -DCMAKE_INSTALL_RPATH='$ORIGIN/lib'
cmake --build "$WORK/cdcp" --target cdcp_fuzz
program=$WORK/cdcp/bin/cdcp_fuzz

mkdir -p "$OUT/lib"
ldd "$program" | awk '/lib(fmt|pugixml|Geographic)/ { print $3 }' | xargs -r cp -L -t "$OUT/lib"
for source in fuzz/targets/*.cpp; do
  target=$(basename "$source" .cpp)
  cp "$program" "$OUT/fuzz_$target"
  # ClusterFuzzLite kills a short run before a hang is reported, and calls that a pass. The build
  # may not trace its own process, which finding leaks takes.
  ASAN_OPTIONS=detect_leaks=0 "$OUT/fuzz_$target" -runs=0 -timeout=25 -artifact_prefix="$WORK/" \
    "fuzz/corpus/$target"
  rm -f "$OUT/fuzz_${target}_seed_corpus.zip"
  zip -q -j "$OUT/fuzz_${target}_seed_corpus.zip" "fuzz/corpus/$target"/*
  printf '[libfuzzer]\nmax_len = 4096\n' >"$OUT/fuzz_$target.options"
  if [[ -f fuzz/dictionaries/$target.dict ]]; then
    cp "fuzz/dictionaries/$target.dict" "$OUT/fuzz_$target.dict"
  fi
done
