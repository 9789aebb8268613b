import { groupBy, unique } from '../../../base/collections.ts'
import { code, codeList, count, shorten } from '../../../base/prose.ts'
import { holdsSecrets } from '../../../base/secrets.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { EnvironmentRead } from '../../../survey/facts.ts'
import { environmentInText } from '../../../survey/frameworks/environment-reads.ts'
import { isAside } from '../../../survey/standing.ts'
import { linesWithoutSecrets } from '../../hide-secrets.ts'
import { type Passage, spansIn } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { setupDocs } from './docs.ts'
import { withoutSecretValues } from './hidden.ts'
import { filesLike, type OwnFile } from './own-files.ts'
import { spanOf } from './stops.ts'

const MOST_FILES = 3
const MOST_LINES = 40
const MOST_VARIABLES = 15
const MOST_FURTHER_VARIABLES = 8
const LONGEST_LINE = 160
const TEMPLATES =
  /^((config|src|app)\/)?[^/]*(\.env|env|config|settings|database|secrets|dev|application)[^/]*[._-](example|sample|template|dist)(\.\w+)?$|^\.?(example|sample)\.env$/i
const SETTINGS =
  /^(\.flaskenv|config\.(toml|ya?ml|ini)|\w*\.env(\.dev(elopment)?)?|config\/(database\.yml|dev\.exs)|(src\/[^/]+\/)?appsettings(\.Development)?\.json|src\/main\/resources\/application\.(properties|ya?ml))$/
/** Set by the system or by CI, and not by whoever sets the project up. */
const AMBIENT =
  /^(HOME|PATH|USER|TERM|SHELL|PWD|LANG|CI|TMPDIR|TEMP|APPDATA|USERPROFILE|HOME(PATH|DRIVE)|HOSTNAME|NODE_ENV|NO_COLOR|(FORCE_|CLI)COLOR\w*|COLORTERM|(HTTPS?|NO)_PROXY|NOTIFY_SOCKET|LISTEN_(PID|FDS)|WATCHDOG_USEC|TZ|BUNDLE_GEMFILE|(XDG|LC|GITHUB|CARGO)_\w+|.*[a-z].*)$/
const PROFILES = /(^|\/)src\/main\/resources\/application-\w+\.(properties|ya?ml)$/
/** What a file for another environment reads, or falls back on, does not hold at a desk. */
const ELSEWHERE = /(^|[/._-])(prod(uction)?|staging|test(ing)?)\.\w+$|^(docker|deploy\w*)\//

export async function settingsStop(codebase: Codebase): Promise<StudyStop | undefined> {
  const [templates, others] = await Promise.all([filesLike(codebase, TEMPLATES), filesLike(codebase, SETTINGS)])
  const isTelling = ({ path, lines }: OwnFile): boolean =>
    path.includes('appsettings') ? lines.some((line) => line.includes('ConnectionStrings')) : lines.some(Boolean)
  const files = unique([...templates, ...others], ({ path }) => path)
    .filter(isTelling)
    .slice(0, MOST_FILES)
  const written = templates.length > 0 ? [] : await writtenSettings(codebase)
  const shown = [...written, ...files.flatMap((file) => filePassages(file, templates.includes(file)))]
  const shownTemplates = files.filter((file) => templates.includes(file))
  const passages = [...shown, ...(await variablePassages(codebase, shown, shownTemplates))]
  const path = (files[0] ?? passages.flatMap(spansIn)[0])?.path
  if (path === undefined) return undefined
  return { key: 'settings', title: 'Know the settings', locations: [spanOf({ path })], passages }
}

function namesOnly({ path, lines }: OwnFile): Passage[] {
  const names = lines.flatMap((line) => /^(?:export )?([A-Z][A-Z\d_]{1,60})=(?!=*$)/.exec(line)?.[1] ?? [])
  const text = `${code(path)} sets ${codeList(names, MOST_VARIABLES)}. Its values are left out, since such a file may hold secrets`
  return names.length > 0 ? [{ kind: 'paragraph', text, at: spanOf({ path }) }] : []
}

function filePassages({ path, lines }: OwnFile, isTemplate: boolean): Passage[] {
  if (!isTemplate && holdsSecrets(path)) return namesOnly({ path, lines })
  const safe = linesWithoutSecrets(path, lines).map((line) => shorten(withoutSecretValues(line), LONGEST_LINE))
  const settings = safe.filter((line) => line.trim() && !/^\s*(#|\/\/)/.test(line))
  // A template may have every setting commented out.
  const telling = settings.length > 0 ? settings : safe.filter((line) => /^# ?[A-Z]\w+=/.test(line))
  const kept = safe.length <= MOST_LINES || telling.length === 0 ? safe : telling
  const left = kept.length - MOST_LINES
  const cuts = [kept !== safe && 'without its remarks', left > 0 && `less its last ${count(left, 'line')}`].filter(
    Boolean,
  )
  const what = isTemplate ? 'A template for your own settings' : 'The settings as they are committed'
  return [
    {
      kind: 'paragraph',
      text: cuts.length > 0 ? `${what}, shown ${cuts.join(' and ')}` : what,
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
        (lines.filter(Boolean).length > 1 || /^(DATABASE|DB|SECRET)/.test(lines[0] ?? '')) &&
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

/** Those that the settings above do not show. The ones that the docs name come first. */
async function variablePassages(
  codebase: Codebase,
  shown: readonly Passage[],
  templates: readonly OwnFile[],
): Promise<Passage[]> {
  const [inCode, profiles, docs] = await Promise.all([
    environmentOf(codebase),
    filesLike(codebase, PROFILES),
    setupDocs(codebase),
  ])
  const texts = shown.flatMap((each) =>
    each.kind === 'verbatim' ? each.lines : each.kind === 'paragraph' ? each.text : [],
  )
  const known = new Set(
    [...texts, ...templates.flatMap(({ lines }) => lines)].flatMap((text) =>
      [...text.matchAll(/^\W*(?:export )?([A-Z]\w+)=|`([A-Z]\w+)`/g)].map(([, set, named]) => set ?? named),
    ),
  )
  const documented = new Set(
    docs
      .flatMap(({ lines }) => lines)
      .join(' ')
      .match(/\b[A-Z][A-Z\d_]+\b/g),
  )
  const reads = [...inCode, ...profiles.flatMap(({ path, lines }) => environmentInText(path, lines.join('\n')))].filter(
    ({ name, path }) =>
      !AMBIENT.test(name) &&
      !known.has(name) &&
      !path.endsWith('.sh') &&
      !ELSEWHERE.test(path) &&
      codebase.roleOf(path) !== 'test' &&
      (!isAside(codebase, path) || /config\b/.test(path)),
  )
  // A default holds for the variable only where every read has it.
  const variables = [...groupBy(reads, ({ name }) => name).values()].flatMap(([first, ...rest]) =>
    first && rest.some(({ fallback }) => fallback !== first.fallback)
      ? { ...first, fallback: undefined }
      : (first ?? []),
  )
  const rank = ({ name, path }: EnvironmentRead): number =>
    2 * Number(documented.has(name)) +
    2 * Number(/DATABASE|^DB_|SECRET_KEY$|^PORT$/.test(name)) +
    Number(/config|settings|env/i.test(path))
  // With no sign that they are the project's settings, they are switches for its users.
  if (shown.length === 0 && variables.every((read) => rank(read) === 0)) return []
  const rows = variables
    .sort((a, b) => rank(b) - rank(a))
    .slice(0, shown.length > 0 ? MOST_FURTHER_VARIABLES : MOST_VARIABLES)
    .map((read) => [
      { text: code(read.name) },
      { text: read.fallback === undefined ? '' : code(read.fallback || '""', 50) },
      { text: '', at: spanOf(read) },
    ])
  const kind = inCode.some(({ name }) => known.has(name)) ? 'other environment variable' : 'environment variable'
  const title = `The code reads at least ${count(variables.length, kind)}${variables.length > rows.length ? ', among them' : ''}:`
  return rows.length > 0
    ? [{ kind: 'table', title, columns: ['Variable', 'Default, where plain', 'Read in'], rows }]
    : []
}
