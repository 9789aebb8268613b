name: Tour
on:
  pull_request:
  issue_comment:
    types: [created]
  workflow_dispatch:
    inputs:
      pr-number:
        description: The pull request to tour
        required: true
permissions:
  contents: read
  pull-requests: write
  issues: write
jobs:
  tour:
    if: github.event_name != 'issue_comment' || startsWith(github.event.comment.body, '/tour')
    runs-on: ubuntu-latest
    concurrency: tour-${{ github.event.comment.id || github.event.number || inputs.pr-number }}
    steps:
      # Only to run this repository's own copy of the Action, as released on its default branch.
      - uses: actions/checkout@v6
        with:
          ref: ${{ github.event.repository.default_branch }}
          persist-credentials: false
      - uses: ./
        with:
          pr-number: ${{ inputs.pr-number }}
