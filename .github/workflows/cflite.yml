# Fuzzes each pull request briefly, and the default branch for longer each week.
# docs/fuzzing.md says what that costs.
#
# A batch or a pruning uploads each target's corpus under a name that omits the sanitizer, and a
# run can hold a name only once. So each of the three is a run of its own, and starts from the
# corpus of the one before.
name: ClusterFuzzLite

on:
  pull_request:
    paths: ['solver/**', 'fuzz/**', '.clusterfuzzlite/**']
  schedule:
    - cron: '41 9 * * 2' # address
    - cron: '41 13 * * 2' # undefined
    - cron: '41 17 * * 2' # prune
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
    steps:
      # Without a checkout, the actions cannot read base_os_version from project.yaml.
      - uses: actions/checkout@v7
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c++
          sanitizer: address
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          mode: code-change
          fuzz-seconds: 600
          sanitizer: address
          github-token: ${{ secrets.GITHUB_TOKEN }}

  corpus:
    if: ${{ github.event_name != 'pull_request' }}
    runs-on: ubuntu-latest
    timeout-minutes: 120
    env:
      TASK: >-
        ${{ inputs.task || (github.event.schedule == '41 17 * * 2' && 'prune')
        || (github.event.schedule == '41 13 * * 2' && 'undefined') || 'address' }}
    steps:
      - uses: actions/checkout@v7
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c++
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
          # A pull request is blamed only for a crash that this build does not have.
          upload-build: ${{ env.TASK == 'address' }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          mode: ${{ env.TASK == 'prune' && 'prune' || 'batch' }}
          # The targets share this. Pruning ends when it is done, and must not be cut short.
          fuzz-seconds: ${{ env.TASK == 'prune' && 6000 || 1800 }}
          sanitizer: ${{ env.TASK == 'prune' && 'address' || env.TASK }}
          github-token: ${{ secrets.GITHUB_TOKEN }}
