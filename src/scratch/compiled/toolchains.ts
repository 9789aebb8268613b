import { posix } from 'node:path'
import type { Definition } from '../../code/catalog.ts'

/** `{work}` and `{root}` stand for the work folder and the project's, in full. */
export interface Command {
  command: string[]
  isBuild?: boolean
}

/** The manifest nearest above a file. Commands run in its folder. */
export interface Build {
  /** The file's path from that folder. */
  path: string
  manifest: string
  has(path: string): boolean
}

/** Every command is told to work offline, so that nothing is installed. */
export interface Toolchain {
  manifest: RegExp
  extensions: RegExp
  env?: Record<string, string>
  test(test: Definition, build: Build): Command[] | undefined
  /** Starts the program whose `main` is in the file, with `--help`. */
  help?(build: Build): Command[] | undefined
}

const one = (...command: string[]): Command[] => [{ command }]

export const TOOLCHAINS: Toolchain[] = [
  {
    manifest: /^go\.mod$/,
    extensions: /\.go$/,
    env: { GOPROXY: 'off', GOTOOLCHAIN: 'local', GOCACHE: '{work}/go' },
    test: ({ symbol }, { path }) =>
      one('go', 'test', '-count=1', '-v', '-run', `^${symbol.shortName}$`, packageOf(path)),
    help: ({ path }) => one('go', 'run', packageOf(path), '--help'),
  },
  {
    manifest: /^Cargo\.toml$/,
    extensions: /\.rs$/,
    env: { CARGO_TARGET_DIR: '{work}/cargo', RUSTUP_AUTO_INSTALL: '0' },
    test({ symbol }, build) {
      const own = /^tests\/([\w][\w-]*)(\.rs|\/main\.rs)$/.exec(build.path)?.[1]
      const isLibrary = build.has('src/lib.rs') && !build.path.startsWith('src/bin/') && build.path !== 'src/main.rs'
      if (!own && !build.path.startsWith('src/')) return undefined
      return one(
        'cargo',
        'test',
        '--offline',
        ...(own ? ['--test', own] : [isLibrary ? '--lib' : '--bins']),
        symbol.shortName,
        '--',
        '--nocapture',
      )
    },
    help: ({ path }) =>
      /^src\/(bin\/[^/]+\/)?main\.rs$/.test(path)
        ? one('cargo', 'run', '--offline', '--quiet', '--', '--help')
        : undefined,
  },
  {
    manifest: /^pom\.xml$/,
    extensions: /\.(java|kt)$/,
    test: ({ symbol }) => one('mvn', '--offline', '--batch-mode', 'test', `-Dtest=${symbol.owner}#${symbol.shortName}`),
  },
  {
    // The wrapper would download Gradle.
    manifest: /^build\.gradle(\.kts)?$/,
    extensions: /\.(java|kt)$/,
    test: ({ symbol }) =>
      one('gradle', '--offline', '--no-daemon', 'test', '--tests', `*${symbol.owner}.${symbol.shortName}`),
  },
  {
    manifest: /\.csproj$/,
    extensions: /\.cs$/,
    env: { DOTNET_CLI_TELEMETRY_OPTOUT: '1' },
    test: ({ symbol }) => [
      // With a source that has no packages, only those already on the machine are found.
      { command: ['dotnet', 'restore', '--source', '{work}/tmp'], isBuild: true },
      {
        command: [
          'dotnet',
          'test',
          '--no-restore',
          '--filter',
          `FullyQualifiedName~${symbol.owner}.${symbol.shortName}`,
        ],
      },
    ],
  },
  {
    manifest: /^mix\.exs$/,
    extensions: /\.exs?$/,
    env: { HEX_OFFLINE: '1', MIX_DEPS_PATH: '{root}/deps' },
    test: ({ symbol }, { path }) => one('mix', 'test', '--trace', `./${path}:${symbol.start}`),
  },
  {
    manifest: /^composer\.json$/,
    extensions: /\.php$/,
    test: ({ symbol }, { path }) =>
      one(
        'php',
        '{root}/vendor/bin/phpunit',
        '--do-not-cache-result',
        '--testdox',
        '--filter',
        symbol.shortName,
        `./${path}`,
      ),
  },
  {
    manifest: /^CMakeLists\.txt$/,
    extensions: /\.c(c|pp|xx)?$/,
    test: ({ symbol }, build) => {
      const [, suite, name] = /^TEST(?:_F)?\(\s*(\w+),\s*(\w+)/.exec(symbol.clauses[0]?.node.text ?? '') ?? []
      return name === undefined ? undefined : builtByCMake(build, `--gtest_filter=${suite}.${name}`)
    },
    help: (build) => builtByCMake(build, '--help'),
  },
]

function packageOf(path: string): string {
  return path.includes('/') ? `./${posix.dirname(path)}` : '.'
}

function builtByCMake({ path, manifest }: Build, argument: string): Command[] | undefined {
  const programs = manifest
    .split(/add_executable\s*\(/i)
    .slice(1)
    .map((rest) => rest.split(')', 1)[0]?.trim().split(/\s+/) ?? [])
  const target = programs.find((words) => words.includes(path))?.[0]
  if (target === undefined || !/^\w[\w.-]*$/.test(target)) return undefined
  const settings = [
    'CMAKE_BUILD_TYPE=Debug',
    'FETCHCONTENT_FULLY_DISCONNECTED=ON',
    'CMAKE_RUNTIME_OUTPUT_DIRECTORY_DEBUG={work}/bin',
  ]
  return [
    {
      command: ['cmake', '-S', '.', '-B', '{work}/cmake', ...settings.map((setting) => `-D${setting}`)],
      isBuild: true,
    },
    { command: ['cmake', '--build', '{work}/cmake', '--parallel', '4', '--target', target], isBuild: true },
    { command: [`{work}/bin/${target}`, argument] },
  ]
}
