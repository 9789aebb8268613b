import { groupBy, unique } from '../../../base/collections.ts'
import { code, type Prose, shorten } from '../../../base/prose.ts'
import { proseOf } from '../../../change/files/markup.ts'
import { sentencesOf } from '../../../change/why/sentences.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Site } from '../../../survey/facts.ts'
import { projectOf } from '../../../survey/project.ts'
import { isAside } from '../../../survey/standing.ts'
import type { Item, Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { CI_FILES, testsChanges } from './automation.ts'
import { type Doc, headingsOver, setupDocs } from './docs.ts'
import { filesLike, type OwnFile, pathsLike, spanOf } from './own-files.ts'
import { packageManagerOf } from './tasks.ts'

interface Need extends Site {
  tool: string
  version: string
  /** Where the version is one that is used, and not one that is asked for. */
  usedBy?: 'CI' | 'Docker'
}

const MOST_VERSIONS = 2
const MOST_QUOTED = 8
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
const TOOL_VERSION = /\b(JDK|Java|Node(\.js)?|Python|Ruby|Go|Rust|PHP|Elixir|NET( SDK)?)\W{1,3}(version |v)?\d/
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

export async function prerequisitesStop(codebase: Codebase): Promise<StudyStop | undefined> {
  const [needs, listed, said] = await Promise.all([needsOf(codebase), quotedNeeds(codebase), statedNeeds(codebase)])
  const quoted = listed.length > 0 ? listed : said
  const chosen = [...groupBy(needs, ({ tool }) => tool).values()].flatMap((own) => {
    const versioned = own.filter(({ version }) => version)
    // A version that is merely used matters where none is asked for, and one that another spells out adds nothing.
    const asked = versioned.filter(
      ({ usedBy, version }, index) =>
        !usedBy && !versioned.slice(0, index).some((other) => other.version.includes(version.replace(/^\D+/, ''))),
    )
    return asked.length > 0 ? asked.slice(0, MOST_VERSIONS) : (versioned[0] ?? own[0] ?? [])
  })
  const [tools, services] = [chosen.filter((need) => !isService(need)), chosen.filter(isService)]
  const path = chosen[0]?.path ?? quoted[0]?.at?.path
  if (path === undefined) return undefined
  const versionOf = ({ version, usedBy }: Need): Prose =>
    version ? `${code(version)}${usedBy ? `, in ${usedBy}` : ''}` : 'not stated'
  const rows = tools.map((need) => [{ text: need.tool }, { text: versionOf(need) }, { text: '', at: spanOf(need) }])
  const items = services.map((need) => ({
    text: need.version ? `${need.tool} ${versionOf(need)}` : `${need.tool}, whose driver is a dependency`,
    at: spanOf(need),
  }))
  const passages: (Passage | false)[] = [
    rows.length > 0 && { kind: 'table', columns: ['Tool', 'Version', 'Found in'], rows },
    quoted.length > 0 && { kind: 'list', title: 'The docs ask for:', items: quoted },
    items.length > 0 && { kind: 'list', title: 'Its files name these services:', items },
  ]
  return {
    key: 'prerequisites',
    title: 'Have the prerequisites',
    locations: [{ path, side: 'new' }],
    passages: passages.filter((passage) => passage !== false),
  }
}

function isService({ tool }: Need): boolean {
  return /SQL|DB$|Redis|MQ|search|cached/.test(tool)
}

async function needsOf(codebase: Codebase): Promise<Need[]> {
  const declared = await Promise.all(
    DECLARED.map(async ([pattern, line, tool]) => {
      const files = (await filesLike(codebase, pattern, 4)).filter(({ path }) => !isAside(codebase, path))
      return files.flatMap((file) => matchesIn(file, line, tool))
    }),
  )
  const [manifest] = await filesLike(codebase, /^package\.json$/)
  const start = manifest?.lines.findIndex((line) => line.includes('"engines"')) ?? -1
  const end = manifest?.lines.findIndex((line, index) => index >= start && line.includes('}')) ?? -1
  const engines =
    manifest && start >= 0
      ? matchesIn(manifest, /"(node|npm|yarn|pnpm|bun)": *"([^"]+)"/).filter(
          ({ line }) => line > start && line <= end + 1,
        )
      : []
  const used = async (pattern: RegExp, usedBy: Need['usedBy'], lines: RegExp[]): Promise<Need[]> =>
    (await filesLike(codebase, pattern, 30))
      .filter((file) => usedBy === 'Docker' || testsChanges(file))
      .flatMap((file) => lines.flatMap((line) => matchesIn(file, line)))
      .filter(({ tool }) => [...NAMES.values()].includes(tool))
      .map((need) => ({ ...need, usedBy }))
  const manager = await packageManagerOf(codebase)
  const implied = [
    ...IMPLIED,
    ...(manager === 'npm' ? [] : [[/^package\.json$/, NAMES.get(manager) ?? manager] as const]),
  ].flatMap(([file, tool]) => pathsLike(codebase, file).map((path) => ({ path, line: 0, tool, version: '' })))
  const asked = [...declared.flat(), ...engines]
  const tools = new Set([...asked, ...implied].map(({ tool }) => tool))
  // CI also sets up tools for jobs that a newcomer will not run.
  const tested = (await used(CI_FILES, 'CI', [SET_UP, IMAGE])).filter((need) => tools.has(need.tool) || isService(need))
  const drivers = (await projectOf(codebase)).stack
    .filter(({ name }) => /^(PostgreSQL|MySQL|MongoDB|Redis)$/.test(name))
    .map(({ name, path }): Need => ({ path, line: 0, tool: name, version: '' }))
  return [
    ...asked,
    ...(await used(DOCKER_FILES, 'Docker', [IMAGE])).filter((need) => tools.has(need.tool) || isService(need)),
    ...unique(tested, ({ tool }) => tool),
    ...implied,
    ...drivers,
  ]
}

function matchesIn({ path, lines }: OwnFile, pattern: RegExp, tool?: string): Need[] {
  return lines.flatMap((text, index) => {
    const [, first, second = ''] = pattern.exec(text) ?? []
    if (first === undefined) return []
    return {
      path,
      line: index + 1,
      tool: tool ?? NAMES.get(first) ?? first,
      version: (tool ? first : second).replace(/["']/g, ''),
    }
  })
}

/** The items that the docs list under a heading or a sentence about what must be installed. */
async function quotedNeeds(codebase: Codebase): Promise<Item[]> {
  for (const doc of await setupDocs(codebase)) {
    const { path, lines, headings } = doc
    const isLead = (text: string, index: number): boolean =>
      headings.some(({ line }) => line === index + 1)
        ? /pre-?requisite|requirements|(required|build|dev\w*) dependencies/i.test(text) ||
          (/dependencies/i.test(text) && /build/i.test(headings.findLast(({ line }) => line <= index)?.title ?? ''))
        : /^(prerequisites|requirements)\W*$|\byou('ll| will)? need\b(?! to (?!install|have))(?!.*\b(steps|commands?|files)\b).*(install|following).*:$/i.test(
            text,
          )
    const start = lines.findIndex((text, index) => isLead(text, index) && !isForOthers(doc, index + 1))
    if (start < 0) continue
    const end = headings.find(({ line }) => line > start + 1)?.line ?? Infinity
    const section = lines
      .map((text, index) => ({ text, line: index + 1 }))
      .slice(start + 1, Math.min(end - 1, start + 30))
    const first = section.findIndex(({ text }) => /^\s*[-*+] /.test(text))
    const after = section.findIndex(({ text }, index) => index > first && /^[^\s*+-]/.test(text))
    const items =
      first < 0 || first > 4 || section.slice(0, first).some(({ text }) => /choose|one of|either/i.test(text))
        ? []
        : section
            .slice(first, after < 0 ? undefined : after)
            .filter(({ text }) => text.search(/[-*+] /) === section[first]?.text.search(/\S/))
    if (items.length > 0)
      return items.slice(0, MOST_QUOTED).map(({ text, line }) => ({
        text: shorten(proseOf(itemAt(lines, line, text)), 140),
        at: spanOf({ path, line }),
      }))
  }
  return []
}

function isForOthers(doc: Doc, line: number): boolean {
  return headingsOver(doc, line).some(({ title }) =>
    /benchmark|deploy|releas|production|vagrant|pull request/i.test(title),
  )
}

/** Sentences such as "JDK 17 is required to build". */
async function statedNeeds(codebase: Codebase): Promise<Item[]> {
  const stated = (await setupDocs(codebase)).flatMap((doc) =>
    doc.lines.flatMap((line, index) => {
      if (!/\d/.test(line) || !TOOL_VERSION.test(proseOf(line)) || isForOthers(doc, index + 1)) return []
      const next = doc.lines[index + 1] ?? ''
      const text = proseOf(`${line.replace(/^\s*([-*+]|\d+\.|#+) /, '')} ${/^ *[a-z]/.test(next) ? next : ''}`)
      const sentence = sentencesOf(text).find(
        (each) => TOOL_VERSION.test(each) && /requi[rs]|\bneed|\binstall/i.test(each),
      )
      return sentence ? { text: shorten(sentence, 160), at: spanOf({ path: doc.path, line: index + 1 }) } : []
    }),
  )
  return stated.slice(0, MOST_VERSIONS)
}

/** A list item with the lines that it wraps onto. */
function itemAt(lines: readonly string[], line: number, text: string): string {
  const below = lines.slice(line, line + 4)
  const end = below.findIndex((each) => !/^ +[^\s*+-]/.test(each))
  return [text.trim().slice(2), ...below.slice(0, end < 0 ? undefined : end)].join(' ')
}
