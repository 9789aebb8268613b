import { groupBy } from '../../../base/collections.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Site } from '../../../survey/facts.ts'
import { projectOf } from '../../../survey/project.ts'
import { isAside } from '../../../survey/standing.ts'
import { CI_FILES, testsChanges } from './automation.ts'
import { filesLike, matchesIn, type OwnFile, pathsLike } from './own-files.ts'
import { packageManagerOf } from './tasks.ts'

/** A tool or a service that the project's files call for. */
export interface Need extends Site {
  tool: string
  version: string
  /** Where the version is one that is used, and not one that is asked for. */
  usedBy?: 'CI' | 'Docker'
}

const MOST_VERSIONS = 2
const NAMES = new Map(
  `node:Node.js nodejs:Node.js python:Python ruby:Ruby go:Go golang:Go rust:Rust java:Java openjdk:Java eclipse-temurin:Java dotnet:.NET php:PHP elixir:Elixir erlang:Erlang otp:Erlang bun:Bun deno:Deno npm:npm yarn:Yarn pnpm:pnpm postgres:PostgreSQL mysql:MySQL mariadb:MariaDB redis:Redis mongo:MongoDB rabbitmq:RabbitMQ elasticsearch:Elasticsearch memcached:Memcached`
    .split(' ')
    .map((pair) => pair.split(':') as [string, string]),
)
/** The first group of `line` is the version. With no tool given, the first group names it and the second is the version. */
const DECLARED: [file: RegExp, line: RegExp, tool?: string][] = [
  [/^\.(nvmrc|node-version)$/, /^v?(\d\S*|lts\S*)/, 'Node.js'],
  [/^\.python-version$/, /^(\d\S*)/, 'Python'],
  [/^\.ruby-version$/, /^(?:ruby-)?(\d\S*)/, 'Ruby'],
  [/^\.java-version$/, /^(\d\S*)/, 'Java'],
  [/^\.tool-versions$/, /^([a-z][\w-]*) +(\S+)/],
  [/^\.?mise\.toml$/, /^([a-z][\w-]*) = "(\d[^"]*)"/],
  [/^runtime\.txt$/, /^(python)-(\S+)/],
  [/^rust-toolchain(\.toml)?$/, /^(?:channel = ")?(\d[\d.]*|stable|nightly[\w-]*)/, 'Rust'],
  [/(^|\/)global\.json$/, /"version": *"(\d[^"]*)"/, '.NET'],
  [/^package\.json$/, /"packageManager": *"(\w+)@([\d.]+)/],
  [/^go\.mod$/, /^go (\S+)/, 'Go'],
  [/^Cargo\.toml$/, /^rust-version = "([^"]+)"/, 'Rust'],
  [
    /^(pyproject\.toml|setup\.(py|cfg))$/,
    /^\s*(?:requires-python|python|python_requires) ?= ?["']?([^"'\n]*\d[^"'\n]*?)["',]*$/,
    'Python',
  ],
  [/^Pipfile$/, /^python_version = "([^"]+)"/, 'Python'],
  [/^(Gemfile|[^/]+\.gemspec)$/, /(?:^ruby|required_ruby_version =) ["']([^"']+)/, 'Ruby'],
  [/^composer\.json$/, /"php": *"([^"\d][^"]*|[^"]*[*|][^"]*)"/, 'PHP'],
  [/^mix\.exs$/, /\belixir: "([^"]+)"/, 'Elixir'],
  [/^pom\.xml$/, /<java\.version>(\d[^<]*)/, 'Java'],
  [/^pom\.xml$/, /<maven\.compiler\.(?:release|source)>(\d[^<]*)/, 'Java, to compile for'],
  [
    /^build\.gradle(\.kts)?$/,
    /(?:JavaLanguageVersion\.of\(|jvmToolchain\(|sourceCompatibility = (?:JavaVersion\.VERSION_|["']))(\d[\d._]*)/,
    'Java',
  ],
  [/\.csproj$|^Directory\.Build\.props$/, /<TargetFrameworks?>net(\d+\.\d)/, '.NET'],
  [/^CMakeLists\.txt$/, /cmake_minimum_required ?\(VERSION ([\d.]*\d)/i, 'CMake'],
  [/^configure\.ac$/, /AC_PREREQ\(\[?([\d.]+)/, 'Autoconf'],
]
const DOCKER_FILES = /^(Dockerfile|(docker-)?compose(\.dev)?\.ya?ml)$/
const IMAGE = /^(?:FROM|\s*(?:- )?image:) +["']?(?:[\w.-]+\/)*([a-z-]+):(\d[\d.]*)/
const SET_UP =
  /^\s*(?:- )?(node|python|ruby|go|java|dotnet|php|elixir|otp|bun|deno)(?:-versions?)?: *\[?((?:["']?\d[\d.x]*["']?(?:, *)?)+)\]?$/
/** Files that call for a tool and give no version of it. */
const IMPLIED: [RegExp, string][] = [
  [/^package\.json$/, 'Node.js'],
  [/^(requirements\.txt|pyproject\.toml|setup\.py)$/, 'Python'],
  [/^uv\.lock$/, 'uv'],
  [/^poetry\.lock$/, 'Poetry'],
  [/^Gemfile$/, 'Ruby'],
  [/^composer\.json$/, 'Composer'],
  [/^Cargo\.toml$/, 'Rust'],
  [/^(pom\.xml|build\.gradle(\.kts)?)$/, 'Java'],
]

/** For each tool, the versions that are asked for, or else one that is used. */
export async function needsOf(codebase: Codebase): Promise<Need[]> {
  const [asked, implied, { stack }] = await Promise.all([
    askedNeeds(codebase),
    impliedNeeds(codebase),
    projectOf(codebase),
  ])
  const tools = new Set([...asked, ...implied].map(({ tool }) => tool))
  const used = (usedBy: Need['usedBy'], files: OwnFile[], patterns: RegExp[]): Need[] =>
    files
      .flatMap((file) => patterns.flatMap((pattern) => needsIn(file, pattern)))
      // CI also sets up tools for jobs that a newcomer will not run.
      .filter((need) => [...NAMES.values()].includes(need.tool) && (tools.has(need.tool) || isService(need)))
      .map((need) => ({ ...need, usedBy }))
  const inDocker = used('Docker', await filesLike(codebase, DOCKER_FILES), [IMAGE])
  const inCi = used('CI', (await filesLike(codebase, CI_FILES, 30)).filter(testsChanges), [SET_UP, IMAGE])
  const drivers = stack
    .filter(({ name }) => /^(PostgreSQL|MySQL|MongoDB|Redis)$/.test(name))
    .map(({ name, path }): Need => ({ path, line: 0, tool: name, version: '' }))
  const all = [...asked, ...inDocker, ...inCi, ...implied, ...drivers]
  return [...groupBy(all, ({ tool }) => tool).values()].flatMap(mostTelling)
}

export function isService({ tool }: Need): boolean {
  return /SQL|DB$|Redis|MQ|search|cached/.test(tool)
}

/** A version that another spells out adds nothing. */
function mostTelling(needs: Need[]): Need[] {
  const versioned = needs.filter(({ version }) => version)
  const asked = versioned.filter(
    ({ usedBy, version }, index) =>
      !usedBy && !versioned.slice(0, index).some((other) => other.version.includes(version.replace(/^\D+/, ''))),
  )
  return asked.length > 0 ? asked.slice(0, MOST_VERSIONS) : [...versioned, ...needs].slice(0, 1)
}

async function askedNeeds(codebase: Codebase): Promise<Need[]> {
  const declared = DECLARED.map(async ([pattern, line, tool]) => {
    const files = (await filesLike(codebase, pattern, 4)).filter(({ path }) => !isAside(codebase, path))
    return files.flatMap((file) => needsIn(file, line, tool))
  })
  return [...(await Promise.all(declared)).flat(), ...(await filesLike(codebase, /^package\.json$/)).flatMap(enginesIn)]
}

function enginesIn(manifest: OwnFile): Need[] {
  const start = manifest.lines.findIndex((line) => line.includes('"engines"'))
  if (start < 0) return []
  const end = manifest.lines.findIndex((line, index) => index >= start && line.includes('}'))
  return needsIn(manifest, /"(node|npm|yarn|pnpm|bun)": *"([^"]+)"/).filter(
    ({ line }) => line > start && line <= end + 1,
  )
}

async function impliedNeeds(codebase: Codebase): Promise<Need[]> {
  const manager = await packageManagerOf(codebase)
  const rows: typeof IMPLIED =
    manager === 'npm' ? IMPLIED : [...IMPLIED, [/^package\.json$/, NAMES.get(manager) ?? manager]]
  return rows.flatMap(([file, tool]) => pathsLike(codebase, file).map((path) => ({ path, line: 0, tool, version: '' })))
}

function needsIn(file: OwnFile, pattern: RegExp, tool?: string): Need[] {
  return matchesIn(file, pattern).map(({ path, line, groups: [first = '', second = ''] }) => ({
    path,
    line,
    tool: tool ?? NAMES.get(first) ?? first,
    version: (tool ? first : second).replace(/["']/g, ''),
  }))
}
