# Compares a pull request, merged, with its target, and a push to main with what main was before.
# The history is kept on a branch, since caches and artifacts expire.
name: Track
on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: read
concurrency:
  group: track-${{ github.event_name == 'push' && github.sha || github.ref }}
  cancel-in-progress: true
defaults:
  run:
    shell: bash

jobs:
  track:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    steps:
      - name: Install git, without which the checkout has no history
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends git ca-certificates
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - name: Compare
        env:
          BEFORE: ${{ github.event_name == 'push' && github.event.before || 'HEAD^1' }}
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          mkdir -p build/results
          if git rev-parse -q --verify origin/tracking-history; then
            git show origin/tracking-history:history.jsonl >build/results/history.jsonl
          fi
          # A first push has no commit before it, and a forced one may have lost it.
          git cat-file -e "$BEFORE^{commit}" || BEFORE='HEAD^1'
          ./run track "$BEFORE" HEAD | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: tracking
          path: build/results
          overwrite: true

  # A job of its own, so that the code under test never runs with the right to push.
  history:
    needs: track
    if: ${{ !cancelled() && github.event_name == 'push' }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: tracking
          path: build/results
      - run: .ci/keep-history build/results/history.jsonl
