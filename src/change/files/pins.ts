import { linesOf } from '../../repository/diff.ts'
import { child, entriesOf, itemsOf, scalar, type Tree } from './tree.ts'

/** A dependency, and the version or range that a file asks for, which may be empty. */
export interface Pin {
  name: string
  version: string
  indirect?: boolean
  /** Needed only to work on the project. */
  isDev?: boolean
}

export interface PinReader {
  file: RegExp
  /** A manifest and a lock file of one ecosystem belong together. */
  ecosystem: string
  /** Nothing where the file is malformed. */
  read: (text: string, tree: () => Tree | undefined) => Pin[] | undefined
  /** Whether it finds every dependency, so that one that it misses is truly absent. */
  exact?: true
}

type Read = PinReader['read']

/** Patterns see no longer line, which bounds their cost. */
const LONGEST_LINE = 400
const REQUIREMENT = /^(?<name>[A-Za-z\d][\w.-]*)(?:\[[^\]]*\])? ?\(?(?<version>[<>=!~][^;#\\)]*)?(?:[;#\\)]| *$)/
const TOML_LOCK = byLines(/^name = "(?<name>.+)"$/, /^version = "(?<version>.+)"$/)

const POM = byLines(
  /^\s*<artifactId>(?<name>[^<]+)</,
  /^\s*<version>(?<version>[^<]+)</,
  /^\s*<(?<name>[\w.-]+[.-]version|\w+Version)>(?<version>\d[^<]*)</,
)

const READERS: PinReader[] = [
  { file: /^package\.json$/, ecosystem: 'npm', exact: true, read: byTables(/^(dev|peer|optional)?[dD]ependencies$/) },
  { file: /^(package-lock|npm-shrinkwrap)\.json$/, ecosystem: 'npm', exact: true, read: byTree(npmLock) },
  {
    file: /^yarn\.lock$/,
    ecosystem: 'npm',
    exact: true,
    read: byLines(/^"?(?<name>@?[^@"\s]+)@.*:$/, /^ {2}version:? "?(?<version>[^"]+)/),
  },
  {
    file: /^pnpm-lock\.yaml$/,
    ecosystem: 'npm',
    exact: true,
    read: byLines(/^ {2}'?\/?(?<name>(?:@[^/]+\/)?[^@/\s']+)[@/](?<version>\d[^(:'_]*)/),
  },
  { file: /^Cargo\.toml$/, ecosystem: 'cargo', exact: true, read: byTables(/^((dev|build)-)?dependencies$/) },
  { file: /^Cargo\.lock$/, ecosystem: 'cargo', exact: true, read: TOML_LOCK },
  {
    file: /^go\.mod$/,
    ecosystem: 'go',
    read: byLines(
      /^(?:require)?\s+(?<name>[\w.-]+\.[^\s]+) (?<version>v\d\S*)(?<indirect> \/\/ indirect)?$/,
      /^(?<name>go|toolchain) (?<version>\S+)$/,
    ),
  },
  { file: /^go\.sum$/, ecosystem: 'go', read: byLines(/^(?<name>\S+) (?<version>v[^\s/]+) /) },
  { file: /^pyproject\.toml$/, ecosystem: 'python', exact: true, read: byTree(pyproject) },
  { file: /^Pipfile$/, ecosystem: 'python', exact: true, read: byTables(/^(dev-)?packages$/) },
  { file: /^(uv|poetry|pdm)\.lock$/, ecosystem: 'python', exact: true, read: TOML_LOCK },
  { file: /(?<!CMakeLists|MANIFEST)\.(txt|in)$/, ecosystem: 'python', read: byLines(REQUIREMENT) },
  {
    file: /^Gemfile$|\.gem(spec|file)$/,
    ecosystem: 'bundler',
    read: byLines(
      /^\s*(?:gem|\w+\.add_\w*dependency)[ (]+['"](?<name>[\w.-]+)['"](?<version>(?:, *['"][~<>=! ]*\d[^'"]*['"])*)/,
    ),
  },
  {
    file: /^Gemfile\.lock$/,
    ecosystem: 'bundler',
    exact: true,
    read: byLines(/^ {4}(?<name>[\w.-]+) \((?<version>\d[^)-]*)/),
  },
  { file: /^composer\.json$/, ecosystem: 'composer', exact: true, read: byTables(/^require(-dev)?$/) },
  { file: /^composer\.lock$/, ecosystem: 'composer', exact: true, read: byTree(composerLock) },
  { file: /^mix\.exs$/, ecosystem: 'mix', read: byLines(/^[\s[]*\{:(?<name>\w+), "(?<version>[~<>= ]*\d[^"]*)"/) },
  { file: /^mix\.lock$/, ecosystem: 'mix', read: byLines(/^\s*"(?<name>\w+)": \{:hex, :\w+, "(?<version>[^"]+)"/) },
  { file: /^pom\.xml$/, ecosystem: 'maven', read: pom },
  { file: /\.versions\.toml$/, ecosystem: 'gradle', exact: true, read: byTree(versionCatalog) },
  {
    file: /\.gradle(\.kts)?$/,
    ecosystem: 'gradle',
    read: byLines(
      /['"](?<name>[\w.-]+:[\w.-]+):(?<version>\d[\w.+-]*)['"]/,
      /\bid[ (]+['"](?<name>[\w.-]+)['"]\)? version ['"](?<version>\d[^'"]*)/,
    ),
  },
  {
    file: /^gradle-wrapper\.properties$/,
    ecosystem: 'gradle',
    read: byLines(/^distributionUrl=.*\/(?<name>gradle)-(?<version>\d[\w.-]*)-(?:bin|all)\.zip/),
  },
  {
    file: /\.((cs|fs|vb)proj|props|targets)$|^packages\.config$/,
    ecosystem: 'nuget',
    read: byLines(
      /^\s*<(?:\w*Package\w+ (?:Include|Update)|package id)="(?<name>[^"]+)"(?:.* [vV]ersion="(?<version>[^"]+)")?/,
      /^\s*<Version>(?<version>[^<]+)</,
    ),
  },
  { file: /^packages\.lock\.json$/, ecosystem: 'nuget', exact: true, read: byTree(nugetLock) },
  {
    file: /^(Docker|Container)file|\.[Dd]ockerfile$/,
    ecosystem: 'docker',
    read: byLines(/^FROM +(?:--\S+ +)?(?<name>[^\s@$]+):(?<version>\w[\w.-]*)(?:[\s@]|$)/i),
  },
  {
    file: /^\.pre-commit-config\.ya?ml$/,
    ecosystem: 'pre-commit',
    read: byLines(
      /^\s*- +repo: \S*\/(?<name>[^\s/]+?)(?:\.git)?$/,
      /^\s*rev: ['"]?(?:[\da-f]{40}['"]? +# *(?:frozen: +)?(?=v?\d))?(?<version>[^\s'"]+)/,
    ),
  },
  {
    file: /\.ya?ml$/,
    ecosystem: 'actions',
    read: byLines(/^[\s-]*uses: +['"]?(?<name>[^@\s]+)@(?:[\da-f]{40}['"]? +# *(?=v?\d))?(?<version>[^\s'"]+)/),
  },
]

export function pinReaderOf(path: string): PinReader | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1)
  return READERS.find(({ file }) => file.test(name))
}

/** A line may give a name, a version or both. A version alone belongs to a name in the two lines above. */
function byLines(...patterns: RegExp[]): Read {
  return (text) => {
    const pins: Pin[] = []
    let open: { pin: Pin; line: number } | undefined
    for (const [line, whole] of linesOf(text).entries()) {
      if (/^\s*(#|\/\/)/.test(whole)) continue
      const start = whole.slice(0, LONGEST_LINE)
      const {
        name,
        version = '',
        indirect,
      } = patterns.map((pattern) => pattern.exec(start)?.groups).find(Boolean) ?? {}
      if (name) {
        const pin = { name, version: version.replace(/^, *|['"]/g, '').trim(), indirect: Boolean(indirect) }
        pins.push(pin)
        open = version ? undefined : { pin, line }
      } else if (version && open && line - open.line <= 2) {
        open.pin.version = version
        open = undefined
      }
    }
    return pins
  }
}

function byTree(read: (tree: Tree) => Pin[]): Read {
  return (_, treeOf) => {
    const tree = treeOf()
    return tree === undefined ? undefined : read(tree)
  }
}

function byTables(key: RegExp): Read {
  return byTree((tree) => {
    const dev = new Set(valuesAt(tree, /^dev-?[dD]ependencies$|^require-dev$|^dev-packages$/))
    return valuesAt(tree, key).flatMap((table) => tablePins(table).map((pin) => ({ ...pin, isDev: dev.has(table) })))
  })
}

/** The values of the keys that match, at any depth. */
function valuesAt(tree: Tree, key: RegExp): Tree[] {
  return entriesOf(tree).flatMap(([own, value]) => (key.test(own) ? [value] : valuesAt(value, key)))
}

function tablePins(table: Tree | undefined, field = 'version'): Pin[] {
  return entriesOf(table).map(([name, value]) => ({
    name,
    version: scalar(value) ?? scalar(child(value, field)) ?? '',
  }))
}

/** The project's own name and its parent's come first, and are no dependencies. */
function pom(text: string, tree: () => Tree | undefined): Pin[] | undefined {
  const start = text.search(/<(properties|dependencies|dependencyManagement|build|profiles)>/)
  const own = text.includes('<parent>') ? 2 : 1
  const names = new Set(
    [...text.matchAll(/<artifactId>([^<]+)</g)]
      .slice(0, own)
      .filter(({ index }) => start < 0 || index < start)
      .map(([, name]) => name),
  )
  return POM(text, tree)?.filter(({ name }) => !names.has(name))
}

function npmLock(tree: Tree): Pin[] {
  const packages = child(tree, 'packages')
  if (!packages) return tablePins(child(tree, 'dependencies'))
  return tablePins(packages)
    .filter(({ name }) => name.includes('node_modules/'))
    .map(({ name, version }) => ({ name: name.split('node_modules/').at(-1) ?? name, version }))
}

function composerLock(tree: Tree): Pin[] {
  return ['packages', 'packages-dev']
    .flatMap((key) => itemsOf(child(tree, key)))
    .map((item) => ({ name: scalar(child(item, 'name')) ?? '', version: scalar(child(item, 'version')) ?? '' }))
}

function nugetLock(tree: Tree): Pin[] {
  return entriesOf(child(tree, 'dependencies')).flatMap(([, table]) => tablePins(table, 'resolved'))
}

function pyproject(tree: Tree): Pin[] {
  const groups = [child(tree, 'project', 'optional-dependencies'), child(tree, 'dependency-groups')]
  const lists = [
    child(tree, 'project', 'dependencies'),
    child(tree, 'build-system', 'requires'),
    ...groups.flatMap((group) => entriesOf(group).map(([, items]) => items)),
  ]
  const requirements = lists.flatMap(itemsOf).flatMap((item) => {
    const text = scalar(item)?.slice(0, LONGEST_LINE) ?? ''
    const name = /^[\w.-]+/.exec(text)?.[0]
    return name ? { name, version: REQUIREMENT.exec(text)?.groups?.version?.trim() ?? '' } : []
  })
  const poetry = valuesAt(child(tree, 'tool', 'poetry') ?? '', /^(dev-)?dependencies$/)
  return [...requirements, ...poetry.flatMap((table) => tablePins(table))]
}

function versionCatalog(tree: Tree): Pin[] {
  const pins = ['versions', 'libraries', 'plugins'].flatMap((key) => tablePins(child(tree, key)))
  // A library may be written `group:name:version`, or with no version.
  return pins.map(({ name, version }) => ({ name, version: /(?:^|:)(\d[^:]*)$/.exec(version)?.[1] ?? '' }))
}
