name: pr-tour
description: Posts a guided, checked tour of a pull request as one comment. Needs no key and no checkout.
branding:
  icon: map
  color: purple
inputs:
  github-token:
    description: Reads the pull request and its commits, and writes the comments.
    default: ${{ github.token }}
  pr-number:
    description: The pull request to tour, for an event that names none, such as workflow_dispatch. A command about the code as it stands needs none.
  command:
    description: The words that would follow /tour, such as walkthrough, "explain Cart.total" or "code --persona architect"; or handbook. A /tour comment takes its place.
  style:
    description: The style, tour or walkthrough, where no command has chosen one. By default, as in the settings.
  comment:
    description: Whether to post the comment. The job summary and the JSON are written either way.
    default: 'true'
  exports:
    description: Formats to write as files beside the JSON, such as "walkthrough, codetour, virgil".
  output-dir:
    description: The folder for those files, the JSON and a handbook. By default, a new one in the runner's temporary folder.
  config:
    description: The path of the settings file, which is read from the pull request's base branch, or else from the commit that is toured.
    default: .github/pr-tour.yml
  model:
    description: A model to word the tour, as anthropic:ID or openai:ID. By default there is none.
  model-api-key:
    description: The model's key, from a secret.
  model-base-url:
    description: The address of a compatible server, in place of the provider's. It receives the key and the code.
  narration:
    description: The path of a JSON file that words the tour, in answer to the export "brief". It takes the place of a model.
  linear-api-key:
    description: Reads the pull request's ticket from Linear. By default, LINEAR_API_KEY.
outputs:
  comment-url:
    description: The address of the comment, or empty where none was posted.
  tour-path:
    description: The path of the tour as JSON.
  stops:
    description: The number of stops, numbered and lettered.
  coverage:
    description: The percentage of changed lines that are in a stop.
  handbook-path:
    description: For the command handbook, the path of the file to read first.
runs:
  using: node24
  main: dist/index.js
