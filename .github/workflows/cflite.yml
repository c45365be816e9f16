# Fuzzes each pull request briefly, and the default branch for longer each day.
#
# A batch or a pruning uploads each target's corpus under a name that omits the sanitizer, and a
# run can hold a name only once. So each of the three is a run of its own, and starts from the
# corpus of the one before.
name: ClusterFuzzLite
on:
  pull_request:
  schedule:
    - cron: '41 9 * * *' # address
    - cron: '41 13 * * *' # undefined
    - cron: '41 17 * * *' # prune
  workflow_dispatch:
    inputs:
      task:
        description: The sanitizer to fuzz with, or prune
        type: choice
        options: [address, undefined, prune]
permissions: read-all
concurrency:
  group: cflite-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}
env:
  # The actions of v1 have no inputs for these, but their program reads the environment.
  REPORT_TIMEOUTS: 'True'
  REPORT_OOMS: 'True'

jobs:
  change:
    if: ${{ github.event_name == 'pull_request' }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        sanitizer: [address, undefined]
    steps:
      # Without a checkout, the actions cannot read base_os_version from project.yaml.
      - uses: actions/checkout@v7
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c++
          sanitizer: ${{ matrix.sanitizer }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          mode: code-change
          fuzz-seconds: 600
          sanitizer: ${{ matrix.sanitizer }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - name: Keep the crashes, whose own artifact the other sanitizer may have taken
        uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: findings-${{ matrix.sanitizer }}
          path: out/artifacts
          if-no-files-found: ignore
          overwrite: true

  corpus:
    if: ${{ github.event_name != 'pull_request' }}
    runs-on: ubuntu-latest
    timeout-minutes: 120
    env:
      TASK: >-
        ${{ inputs.task || (github.event.schedule == '41 17 * * *' && 'prune')
        || (github.event.schedule == '41 13 * * *' && 'undefined') || 'address' }}
    steps:
      - uses: actions/checkout@v7
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c++
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          mode: ${{ env.TASK == 'prune' && 'prune' || 'batch' }}
          fuzz-seconds: ${{ env.TASK == 'prune' && 600 || 3600 }}
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
