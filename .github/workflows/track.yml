# Compares a pull request, merged, with the branch that it is merged into.
name: Track
on: pull_request
permissions:
  contents: read
concurrency:
  group: track-${{ github.ref }}
  cancel-in-progress: true

jobs:
  track:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - name: Install git, without which the checkout has no history
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Compare
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          ./run track HEAD^1 HEAD | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: tracking
          path: build/results
          overwrite: true
