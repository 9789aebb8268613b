import type { Role } from './changed-file.ts'

const CODE =
  /\.([cm]?[jt]sx?|pyi?|go|rs|java|kts?|scala|cs|fs|swift|dart|[ch]|cc|[ch]pp|cxx|hh|mm?|rb|php|exs?|erl|lua|p[lm]|sh|bash|bats|vue|svelte)$/
const TEST_FOLDER = /(^|\/)([Tt]ests?|__tests__|__mocks__|spec|e2e|[a-z]\w*Test|[\w.]+\.Tests?)\//
const TEST_NAME = /[._-](test|spec)s?\.\w+$|(^|\/)(test_[^/]*|conftest)\.py$|[a-z]Tests?\.(java|kt|cs|php|swift|scala)$/

/** The first rule that matches decides. */
const RULES: [Role, (path: string) => boolean][] = [
  ['vendored', matching(/(^|\/)(vendor|third[_-]party|node_modules)\//)],
  ['lock', matching(/(\.lock|-lock\.(json|yaml)|\.lock\.json|(^|\/)go\.sum)$/)],
  ['generated', matching(/^dist\/|\.min\.(js|css)$|\.(js|css)\.map$|\.pb\.go$|_pb2\.py$/)],
  ['test', (path) => CODE.test(path) && (TEST_NAME.test(path) || TEST_FOLDER.test(path))],
  ['workflow', matching(/^\.github\/workflows\/|^\.(gitlab-ci|travis)\.yml$|^\.circleci\//)],
  [
    'manifest',
    matching(
      /(^|\/)(package\.json|composer\.json|Cargo\.toml|go\.mod|pyproject\.toml|requirements[^/]*\.txt|Gemfile|mix\.exs|pom\.xml)$|\.(gemspec|csproj)$/,
    ),
  ],
  [
    'build',
    matching(
      /(^|\/)((GNUm|M)akefile(\.\w+)?|CMakeLists\.txt|Dockerfile[^/]*|Rakefile|configure\.ac|setup\.py)$|\.(gradle|gradle\.kts|cmake|mk|m4|sln|props)$/,
    ),
  ],
  ['fixture', (path) => TEST_FOLDER.test(path) || /(^|\/)(testdata|fixtures|__snapshots__)\//.test(path)],
  ['migration', matching(/(^|\/)migrat(e|ions?)\/.*\.sql$/)],
  ['config', matching(/(^|\/)(\.[^/]+|[\w-]+\.config\.[cm]?[jt]s)$/)],
  ['source', matching(CODE)],
  ['changelog', matching(/(^|\/)(changelog|changes|history|news)(\.\w+)?$|^\.changeset\//i)],
  [
    'docs',
    matching(
      /\.(mdx?|markdown|rst|adoc|asciidoc|rdoc|txt)$|(^|\/)(LICEN[CS]E|COPYING|NOTICE|AUTHORS|README)[^/]*$|^docs?\//,
    ),
  ],
  ['asset', matching(/\.(png|jpe?g|gif|webp|ico|svg|pdf|woff2?|ttf|otf|mp[34]|zip|gz|jar|po)$/)],
  ['config', matching(/\.(jsonc?|ya?ml|toml|ini|cfg|conf|xml|properties)$|^\.github\//)],
]

function matching(pattern: RegExp): (path: string) => boolean {
  return (path) => pattern.test(path)
}

/** What no rule knows may well run, so it counts as source. */
export function roleOfPath(path: string): Role {
  return RULES.find(([, test]) => test(path))?.[0] ?? 'source'
}
