import { groupBy } from '../../../base/collections.ts'
import { code, count, list, shorten } from '../../../base/prose.ts'
import { holdsSecrets } from '../../../base/secrets.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import { isAside } from '../../../survey/standing.ts'
import { linesWithoutSecrets } from '../../hide-secrets.ts'
import type { Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { setupDocs } from './docs.ts'
import { withoutSecretValues } from './hidden.ts'
import { filesLike, type OwnFile, spanOf } from './own-files.ts'

const MOST_FILES = 3
const MOST_LINES = 25
const MOST_VARIABLES = 15
const LONGEST_LINE = 160
const TEMPLATES =
  /^((config|src|app)\/)?[^/]*(\.env|env|config|settings|database|secrets|dev|application)[^/]*[._-](example|sample|template|dist)(\.\w+)?$/i
const SETTINGS =
  /^(\.flaskenv|config\.(toml|ya?ml|ini)|\.env(\.dev(elopment)?)?|config\/(database\.yml|dev\.exs)|(src\/[^/]+\/)?appsettings(\.Development)?\.json|src\/main\/resources\/application\.(properties|ya?ml))$/
/** Set by the system or by CI, and not by whoever sets the project up. */
const AMBIENT =
  /^(HOME|PATH|USER|TERM|SHELL|PWD|LANG|CI|TMPDIR|TEMP|APPDATA|USERPROFILE|HOME(PATH|DRIVE)|HOSTNAME|TZ|BUNDLE_GEMFILE|(XDG|LC|GITHUB|CARGO)_\w+|.*[a-z].*)$/

export async function settingsStop(codebase: Codebase): Promise<StudyStop | undefined> {
  const [templates, others] = await Promise.all([filesLike(codebase, TEMPLATES), filesLike(codebase, SETTINGS)])
  const files = [...templates, ...others].filter(({ lines }) => lines.some(Boolean)).slice(0, MOST_FILES)
  const written = templates.length > 0 ? [] : await writtenSettings(codebase)
  const shown = [...written, ...files.flatMap((file) => filePassages(file, templates.includes(file)))]
  const passages = [...shown, ...(await variablePassages(codebase, JSON.stringify(shown)))]
  const path =
    files[0]?.path ??
    passages.flatMap(
      (passage) =>
        (passage.kind === 'table'
          ? passage.rows[0]?.at(-1)?.at?.path
          : passage.kind === 'paragraph'
            ? passage.at?.path
            : undefined) ?? [],
    )[0]
  return path === undefined
    ? undefined
    : { key: 'settings', title: 'Know the settings', locations: [{ path, side: 'new' }], passages }
}

function filePassages({ path, lines }: OwnFile, isTemplate: boolean): Passage[] {
  if (!isTemplate && holdsSecrets(path)) {
    const names = lines
      .flatMap((line) => /^(?:export )?([A-Z][A-Z\d_]{1,60})=(?!=*$)/.exec(line)?.[1] ?? [])
      .map((name) => code(name))
    return names.length === 0
      ? []
      : [
          {
            kind: 'paragraph',
            text: `${code(path)} sets ${list(names, MOST_VARIABLES)}. Its values are left out, since such a file may hold secrets`,
            at: spanOf({ path, line: 0 }),
          },
        ]
  }
  const safe = linesWithoutSecrets(path, lines).map((line) => shorten(withoutSecretValues(line), LONGEST_LINE))
  const settings = safe.filter((line) => line.trim() && !/^\s*(#|\/\/)/.test(line))
  const kept = safe.length <= MOST_LINES || settings.length === 0 ? safe : settings
  const left = kept.length - MOST_LINES
  const remarks = [kept !== safe && 'without its comments', left > 0 && `less its last ${count(left, 'line')}`].filter(
    Boolean,
  )
  return [
    {
      kind: 'paragraph',
      text: `${isTemplate ? 'A template to copy and fill in' : 'The settings as they are committed'}${remarks.length > 0 ? `, shown ${remarks.join(' and ')}` : ''}`,
      at: spanOf({ path, line: 1 }),
    },
    {
      kind: 'verbatim',
      language: /\.(json|ya?ml|properties|toml)\b/.exec(path)?.[1] ?? 'text',
      lines: kept.slice(0, MOST_LINES),
    },
  ]
}

/** A block of `NAME=value` in the docs. */
async function writtenSettings(codebase: Codebase): Promise<Passage[]> {
  for (const { path, blocks } of await setupDocs(codebase)) {
    const block = blocks.find(
      ({ lines }) =>
        lines.filter(Boolean).length > 1 &&
        lines.every((line) => /^([A-Z][A-Z\d_]+=\S*|#.*|)$/.test(line)) &&
        lines.some((line) => /^[A-Z]/.test(line)),
    )
    if (block) {
      return [
        { kind: 'paragraph', text: 'The docs list these settings', at: spanOf({ path, line: block.line }) },
        { kind: 'verbatim', language: 'text', lines: block.lines.slice(0, MOST_LINES).map(withoutSecretValues) },
      ]
    }
  }
  return []
}

/** Those that the settings shown above name come first. */
async function variablePassages(codebase: Codebase, shown: string): Promise<Passage[]> {
  const reads = (await environmentOf(codebase)).filter(
    ({ name, path }) =>
      !AMBIENT.test(name) && !path.endsWith('.sh') && (!isAside(codebase, path) || /config/.test(path)),
  )
  const variables = [...groupBy(reads, ({ name }) => name).values()].flatMap(
    (own) => own.find(({ fallback }) => fallback !== undefined) ?? own[0] ?? [],
  )
  const rank = ({ name, path }: (typeof variables)[number]): number =>
    2 * Number(shown.includes(name)) + Number(/config|settings|env/i.test(path))
  const rows = variables
    .sort((a, b) => rank(b) - rank(a))
    .slice(0, MOST_VARIABLES)
    .map((read) => [
      { text: code(read.name) },
      { text: read.fallback === undefined ? '' : code(read.fallback || '""', 50) },
      { text: '', at: spanOf(read) },
    ])
  const more = variables.length - rows.length
  const title = `The code reads at least ${count(variables.length, 'environment variable')}${more > 0 ? `, among them` : ''}:`
  return rows.length > 0
    ? [{ kind: 'table', title, columns: ['Variable', 'Default, where plain', 'Read in'], rows }]
    : []
}
