name: Release
on:
  release:
    types: [released]
permissions:
  contents: read
jobs:
  check:
    uses: ./.github/workflows/ci.yml
  major-tag:
    needs: check
    runs-on: ubuntu-latest
    concurrency: major-tag
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - run: node scripts/move-major-tag.mjs "$TAG"
        env:
          TAG: ${{ github.event.release.tag_name }}
