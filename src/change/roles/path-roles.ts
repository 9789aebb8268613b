import type { Role } from '../changed-file.ts'

type Test = (path: string) => boolean

/** No real path is longer, and the cost of matching stays small. */
const LONGEST_PATH = 1000

export const hasCodeExtension: Test = extension(
  '[cm]?[jt]sx?|py[ix]?|go|rs|java|kts?|scala|groovy|clj[sc]?|cs|fs|vb|swift|dart|[ch]|cc|[ch]pp|[ch]xx|hh|mm?|zig',
  'rb|php|exs?|erl|hs|lua|p[lm]|sh|bash|zsh|bats|ps1|vue|svelte|astro',
)
const isProse = extension('mdx?|markdown|rst|adoc|asciidoc|rdoc|txt|textile|pod|ronn|org')

const inTestFolder = all(
  not(folder('src/main', 'src/[a-z]+Main')),
  // A library's helpers for its users' tests are shipped.
  (path) => !/^lib\/.*\.(ex|rb)$/.test(path),
  any(
    folder(
      '[Tt]ests?|__tests?__|__mocks__|e2e|cypress|testFixtures|testsuite|(unit|integration|e2e|runtime)[_-]?tests?',
    ),
    folder('tests?[_-](unit|integration|e2e)'),
    folder(String.raw`src/[a-z]\w*Test|[\w.]+\.(Unit|Integration|Functional)?Tests?|[A-Z]\w+Tests`),
    all(folder('spec'), not(folder('(src|lib|pkg|internal)/spec')), extension('rb|[jt]sx?|lua|erb|php')),
  ),
)
const hasTestName = any(
  name(String.raw`.*[._-](test|spec|e2e|cy|test-d)\.[cm]?[jt]sx?|.*_spec\.(rb|lua)|.*\.bats`),
  name(String.raw`.*[_-](unit)?test\.(go|py|rb|exs|rs|c|cc|cpp|cxx|dart|sh)|.*_tests\.(py|rs|cc|cpp)`),
  name(String.raw`test_.*\.(py|c|cpp|sh)|conftest\.py|tests\.(py|rs)|setupTests\.[jt]s`),
  // A class named `SpeedTest`, in the singular, may well be the product.
  name(String.raw`.*[a-z0-9]Tests\.(cs|swift)`),
)

export const isTranslation: Test = any(
  extension('pot?|xliff?|xlf|arb|strings|xcstrings'),
  all(folder('locales?|i18n|l10n|translations?|langs?'), extension('json|ya?ml|toml|properties|resx')),
  name(String.raw`messages_[a-z]{2}(_[A-Z]{2})?\.properties`),
  all(folder(String.raw`res/values[\w+-]*`), name(String.raw`strings\.xml`)),
)

/** The first rule that matches decides. */
const RULES: [Role, Test][] = [
  ['workflow', (path) => /^\.(github|gitea|forgejo)\/workflows\/[^/]+\.ya?ml$/.test(path)],
  [
    'vendored',
    any(
      folder(
        String.raw`third[_-]?party|3rdparty|node_modules|bower_components|_vendor|vendored|\.yarn/(releases|cache)`,
      ),
      // Deeper in a tree, `vendor` is as likely to be about suppliers.
      folder(String.raw`(assets|static|public|js)/vendor|vendor/[\w-]+\.[a-z]+`),
      (path) => /^(vendor|Pods)\//.test(path),
    ),
  ],
  [
    'fixture',
    any(
      folder('testdata|test[_-](data|fixtures)|__fixtures__|__snapshots__'),
      all(folder('fixtures?'), any(not(hasCodeExtension), inTestFolder)),
      extension('snap|golden|ambr'),
    ),
  ],
  [
    'lock',
    any(
      extension('lock|lockb|lockfile'),
      name(String.raw`(package|pnpm)-lock\.(json|yaml)|npm-shrinkwrap\.json|packages\.lock\.json|go(\.work)?\.sum`),
      name(String.raw`Package\.resolved|\.terraform\.lock\.hcl`),
    ),
  ],
  [
    'generated',
    any(
      all(folder('dist'), not(folder('(src|lib)/dist')), extension(String.raw`[cm]?js|css|map|wasm|d\.ts`)),
      folder('__generated__'),
      all(folder('api'), extension('api')),
      extension(String.raw`min\.(js|css)|(js|css)\.map|pb(\.gw)?\.(go|cc|h)|[Dd]esigner\.cs|(g|freezed)\.(cs|dart)`),
      name(String.raw`.*_pb2(_grpc)?\.pyi?|zz_generated.*\.go|(gradlew|mvnw)(\.bat|\.cmd)?|\.pnp\.c?js`),
    ),
  ],
  [
    'manifest',
    any(
      name(String.raw`(package|composer)\.json|(Cargo|pyproject|.*\.versions)\.toml|go\.mod|Pipfile|Gemfile|mix\.exs`),
      name(String.raw`([\w-]+[_-])?(requirements|constraints)([_.-][\w-]+)?\.(txt|in)|pom\.xml|packages\.config`),
      name(String.raw`Directory\.Packages\.props|pubspec\.yaml|Podfile|Package\.swift`),
      all(folder('gemfiles'), extension('rb')),
      all(folder('requirements'), extension('txt|in')),
      extension('gemspec|gemfile|(cs|fs|vb)proj'),
    ),
  ],
  ['test', all(hasCodeExtension, any(hasTestName, inTestFolder), not(extension(String.raw`gradle\.kts`)))],
  [
    'build',
    any(
      name(
        String.raw`(GNUm|M|m)akefile(\.(am|in|inc|win|common))?|CMakeLists\.txt|Rakefile|[Jj]ustfile|Taskfile\.ya?ml`,
      ),
      all(name(String.raw`(Docker|Container)file([._-].*)?`), not(hasCodeExtension), not(isProse)),
      name(String.raw`configure\.ac|meson\.build|BUILD|WORKSPACE|MANIFEST\.in|gradle(-wrapper)?\.properties`),
      extension(String.raw`gradle|gradle\.kts|cmake|mk|m4|slnx?|props|targets|vcxproj|bazel|[Dd]ockerfile|pbxproj`),
      (path) => path === 'setup.py',
    ),
  ],
  ['fixture', all(inTestFolder, not(name(String.raw`README.*|tsconfig.*\.json|\.gitignore`)))],
  [
    'workflow',
    any(
      name(String.raw`\.(gitlab-ci|travis|cirrus)\.yml|\.?(appveyor|azure-pipelines)\.ya?ml|Jenkinsfile`),
      all(folder(String.raw`\.circleci|\.buildkite|\.github/actions`), extension('ya?ml')),
    ),
  ],
  [
    'migration',
    all(extension('sql'), any(folder('[Mm]igrat(e|ions?)|changelogs?|drizzle'), name(String.raw`V\d[\d._]*__.*`))),
  ],
  [
    'config',
    any(
      name(String.raw`\.[\w-]+rc\.[cm]?js|\.(formatter|credo)\.exs|\.php[_-]cs.*`),
      name(String.raw`(babel|commitlint|cypress|eslint|jest|playwright|postcss|prettier)\.config\.[cm]?[jt]s`),
      name(String.raw`(rollup|stylelint|tsup|vite|vitest|webpack)\.config\.[cm]?[jt]s`),
      all(folder('docs?'), name(String.raw`conf\.py`)),
    ),
  ],
  [
    'source',
    any(
      hasCodeExtension,
      name(String.raw`\.(htaccess|bashrc|zshrc|profile)|robots\.txt`),
      all(folder('templates?|views|prompts'), isProse, not(folder(String.raw`\.github|docs?`)), not(name('README.*'))),
    ),
  ],
  [
    'changelog',
    any(
      name(String.raw`CHANGELOG|ChangeLog|CHANGES|HISTORY|NEWS`),
      all(isProse, (path) => /(^|\/)(change_?log|changes|history|news|release[_-]?notes?)(-[\w.]+)?\.\w+$/i.test(path)),
      all(
        folder(String.raw`\.changeset|changelog\.d|newsfragments`),
        not(name('README.*')),
        not(extension('json|toml')),
      ),
    ),
  ],
  [
    'asset',
    any(
      isTranslation,
      extension('png|jpe?g|gif|webp|avif|bmp|ico|icns|svg|pdf|woff2?|[ot]tf|eot|mp[34]|wav|webm|zip|gz|jar'),
    ),
  ],
  [
    'docs',
    any(
      isProse,
      name(String.raw`(LICEN[CS]E|COPYING|NOTICE|AUTHORS|CONTRIBUTORS|README|INSTALL|THANKS)([._-].*)?`),
      name(String.raw`[a-z_-]+\.[1-9](\.(in|prebuilt))?`),
      all(
        folder('docs?'),
        extension('ya?ml|html|dox|tex'),
        not(folder('src|app|templates?|views')),
        not(name(String.raw`[_.].*`)),
      ),
    ),
  ],
  [
    'config',
    any(
      extension(String.raw`json[c5]?|ya?ml|toml|ini|cfg|conf|config|xml|properties|plist|neon|(xml|neon)\.dist`),
      name(String.raw`\..*|CODEOWNERS|VERSION|py\.typed`),
    ),
  ],
]

/** What no rule knows may well run, so it counts as source. `except` holds roles that the file is known not to have. */
export function roleOfPath(path: string, except: readonly Role[] = []): Role {
  if (path.length > LONGEST_PATH) return 'source'
  return RULES.find(([role, test]) => !except.includes(role) && test(path))?.[0] ?? 'source'
}

function name(pattern: string): Test {
  const whole = new RegExp(`^(?:${pattern})$`)
  return (path) => whole.test(path.slice(path.lastIndexOf('/') + 1))
}

function extension(...patterns: string[]): Test {
  const pattern = new RegExp(`\\.(?:${patterns.join('|')})$`)
  return (path) => pattern.test(path)
}

function folder(...patterns: string[]): Test {
  const pattern = new RegExp(`(?:^|/)(?:${patterns.join('|')})/`)
  return (path) => pattern.test(path)
}

function any(...tests: Test[]): Test {
  return (path) => tests.some((test) => test(path))
}

function all(...tests: Test[]): Test {
  return (path) => tests.every((test) => test(path))
}

function not(test: Test): Test {
  return (path) => !test(path)
}
