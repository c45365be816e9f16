# Every shard starts from the last merged state; `merge` joins them and saves it for next time.
name: Nightly
on:
  schedule:
    - cron: '23 2 * * 1,4' # docs/fuzzing.md says what this costs
  workflow_dispatch:
    inputs:
      minutes:
        description: Minutes of fuzzing and properties on each shard, up to 240
        default: '30'
permissions:
  contents: read
concurrency:
  group: nightly
env:
  STATE: build/campaigns/nightly
  CDCP_WERROR: 'ON'

jobs:
  shard:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 350
    strategy:
      fail-fast: false
      matrix:
        shard: [1] # list more to fuzz on more machines
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache/restore@v5
        with:
          path: ${{ env.STATE }}
          key: nightly-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: nightly-
      - name: Fuzz
        env:
          MINUTES: ${{ inputs.minutes || '30' }}
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
        run: |
          rm -f "$STATE/fuzz.json"
          ./run nightly --minutes "$MINUTES" --shard "$SHARD" --state "$STATE"
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          # A job that was cut short holds links to the fuzzer and to the corpus.
          path: |
            ${{ env.STATE }}
            !${{ env.STATE }}/jobs/*/fuzz_*
            !${{ env.STATE }}/jobs/*/corpus
          overwrite: true
      - name: Keep the shrunk cases of failed properties
        uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: results-${{ matrix.shard }}
          path: build/results
          overwrite: true

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: build/shards
      - name: Merge
        # If only one shard left an artifact, it is unpacked without a folder of its own.
        run: |
          if [ -f build/shards/version ]; then set -- build/shards; else set -- build/shards/*; fi
          ./run nightly --state "$STATE" --merge "$@"
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() && hashFiles('build/results/fuzz.json') != '' }}
        with:
          path: ${{ env.STATE }}
          key: nightly-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: nightly
          path: |
            build/results
            ${{ env.STATE }}
          overwrite: true

  threads:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: ./run fuzz --tsan

  alone:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "$PWD" && ./run lint .
