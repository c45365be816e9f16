# Copy to .github/workflows/, and set the repository variable CDCP_URL to cdcp's git URL.
name: Solver
on:
  pull_request:
  schedule:
    - cron: '17 2 * * *'
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --init
    env:
      CXX: clang++
      CMAKE_GENERATOR: Ninja
      CMAKE_BUILD_TYPE: Release
      CDCP_URL: ${{ vars.CDCP_URL }}
    steps:
      - name: Install cdcp
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends git ca-certificates g++ cmake \
            ninja-build pkg-config clang libclang-rt-14-dev llvm libfmt-dev nlohmann-json3-dev \
            libpugixml-dev libgeographiclib-dev libcli11-dev libboost-dev librapidcheck-dev \
            libbenchmark-dev libgtest-dev libgmock-dev python3-matplotlib python3-jinja2
          git clone --depth 1 "$CDCP_URL" /tmp/cdcp
          CXX=g++ cmake -S /tmp/cdcp -B /tmp/cdcp/build -DCDCP_TESTING=ON
          cmake --build /tmp/cdcp/build --target install
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - name: Test and fuzz
        run: |
          cmake -B build && cmake --build build
          build/tests
          build/fuzzer -max_total_time=60 -timeout=25 -artifact_prefix=build/results/
      - name: Compare with the base
        if: github.event_name == 'pull_request'
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          git worktree add /tmp/base "$BASE"
          cmake -S /tmp/base -B /tmp/base/build && cmake --build /tmp/base/build --target solver
          cdcp-harness track "$BASE" HEAD --solver-base /tmp/base/build/solver --solver-head build/solver
      - name: The long campaign
        if: github.event_name == 'schedule'
        run: cdcp-harness nightly --solver build/solver --bound inf --state build/results/nightly
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results
          path: build/results
