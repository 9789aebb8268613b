import { posix } from 'node:path'
import { sum, unique } from '../../../../base/collections.ts'
import { folderOf } from '../../../../base/paths.ts'
import { code, count, list, type Prose } from '../../../../base/prose.ts'
import { looksSecret } from '../../../../change/files/secrets.ts'
import { paragraphsOf, quotable, sentencesOf } from '../../../../change/why/sentences.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isType } from '../../../../code/symbols.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import { type StackItem } from '../../../../survey/project.ts'
import type { Passage } from '../../../passage.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { definitionsOf } from '../search.ts'
import { isOnScreen } from '../story/screens.ts'
import type { Topic } from '../topic.ts'
import { at, described, folderName, lengthOf, listed, sentences, tabled } from '../visits.ts'

export const BEARINGS = 'Getting your bearings'
const STACK_WORDS: [StackItem['kind'], Prose][] = [
  ['database', 'data'],
  ['queue', 'messages and jobs'],
  ['security', 'security'],
  ['network', 'the network'],
  ['model', 'models'],
  ['tests', 'tests'],
]
const FRAMEWORKS = ['web', 'interface', 'command line']
const RUN_SCRIPT = /^(?:dev|start|serve|build|test)$/
const RUN_LINE =
  /^(?:\$ )?(?:make|mix|go|cargo|npm|yarn|pnpm|bundle|rails|rake|dotnet|python3?|flask|uvicorn|poetry|docker(?:-compose)?|composer|cmake|\.\/[\w.-]+)(?: .{1,80})?$/
const RUNS = /\b(?:run|serve|server|start|test|build|up|check)\b|^(?:\$ )?(?:make|uvicorn)\b/
const LONGEST_EXAMPLE = 20
const MOST_PROGRAMS = 3
const USES = { most: 4, longest: 100 }
const FEW_DEPENDENCIES = 6

/** What the project is, or what the topic is. */
export const orientation: Chapter = (ground) => [ground.topic ? onTopic(ground, ground.topic) : onProject(ground)]

function onProject(ground: Ground): Visit {
  const { codebase, project, entries } = ground
  const { name, purpose, readme, manifests, stack } = project
  const [front] = entries
  const example = front?.kind === 'export' ? usageOf(ground) : undefined
  const path =
    purpose?.path ?? readme?.path ?? manifests[0]?.path ?? ground.graph.modules[0]?.files[0] ?? codebase.files[0]?.path
  const needs = STACK_WORDS.flatMap(([kind, words]) => {
    const names = stack.filter((item) => item.kind === kind).map((item) => item.name)
    return names.length > 0 ? `${list(names, 3)} for ${words}` : []
  })
  return {
    key: 'project',
    theme: BEARINGS,
    title: `What ${name ?? 'this project'} is`,
    explanation: sentences(
      makeUp(ground),
      needs.length > 0 && `Its manifests ask for ${needs.join('; ')}.`,
      !purpose && 'No sentence of a README or a manifest was found that says what it is for.',
    ),
    // With lines it would get an excerpt, and a README opens with badges.
    locations:
      path === undefined ? [] : [{ path, ...(purpose && { note: `line ${purpose.line} says what it is for` }) }],
    passages: example ?? [...commandsInUse(ground), ...howToRun(ground)],
  }
}

function makeUp(ground: Ground): Prose {
  const { project, codebase } = ground
  const { languages, stack } = project
  const total = sum(languages, ({ files }) => files)
  if (total === 0) return `It has ${count(codebase.files.length, 'file')}, and none is source code in a known language.`
  const main = languages.filter(({ files }, index) => index === 0 || files > total / 10).map(({ name }) => name)
  const shape = shapeOf(ground)
  const known = stack.filter(({ kind }) => FRAMEWORKS.includes(kind)).map(({ name }) => name)
  // In a project of another language, a package.json holds its tools.
  const tops = project.manifests.filter(
    ({ path, ecosystem }) =>
      folderOf(path) === codebase.folder && (ecosystem !== 'npm' || /Script|Vue|Svelte/.test(main[0] ?? '')),
  )
  const requires = tops.find((each) => each.requires.length > 0)?.requires ?? []
  // A short list of dependencies says more than the well-known few among them.
  const frameworks =
    requires.length > 0 && requires.length <= FEW_DEPENDENCIES ? requires.map((name) => code(name)) : known.slice(0, 2)
  return `It is ${shape ? `${shape}, in ` : ''}${count(total, 'file')} of ${list(main)}${frameworks.length > 0 ? `, built on ${list(frameworks)}` : ''}.`
}

function shapeOf(ground: Ground): Prose | undefined {
  const labelsOf = (wanted: EntryPoint['kind']): string[] =>
    ground.entries.filter(({ kind }) => kind === wanted).map(({ label }) => label)
  const [routes, commands] = [labelsOf('route').length, labelsOf('command').length]
  const programs = unique(labelsOf('main').map((label) => code(label)))
  if (ground.entries[0]?.kind === 'export') return 'a library'
  if (routes > 0) return `a web application with ${count(routes, 'known route')}`
  if (commands > 0) return `a command line with ${count(commands, 'command')}`
  if (isOnScreen(ground)) return 'an application with a user interface'
  if (programs.length === 0) return undefined
  return `${programs.length > 1 ? `${programs.length} programs` : 'one program'}, ${list(programs, MOST_PROGRAMS)}`
}

/** The README's first example that names the library's front door. */
function usageOf({ project: { readme }, entries }: Ground): Passage[] | undefined {
  const names = entries.slice(0, 3).map(({ label }) => label.toLowerCase())
  const example = readme?.examples.find(
    ({ language, text, start, end }) =>
      /^[a-z]/.test(language) &&
      !/^(?:(?:ba|z)?sh|shell|console|xml|gradle|groovy|toml|json|ya?ml|text)$/.test(language) &&
      end - start < LONGEST_EXAMPLE &&
      end - start > 1 &&
      !/\bdeps\b|\bdependencies\b/.test(text) &&
      names.some((name) => text.toLowerCase().includes(name)),
  )
  return (
    example && [
      {
        kind: 'verbatim',
        title: 'In use, from the README',
        language: example.language.replace(/\W/g, ''),
        lines: example.text.split('\n'),
      },
    ]
  )
}

/** The README's first lines that run one of the project's own programs. */
function commandsInUse({ project: { readme, manifests }, entries }: Ground): Passage[] {
  const names = entries
    .flatMap(({ kind, label }) => (kind === 'main' || kind === 'command' ? label.toLowerCase().split(' ', 1) : []))
    .concat(manifests.flatMap(({ programs }) => programs.map(({ name }) => name)))
  const lines = (readme?.examples ?? [])
    .filter(({ language }) => /^(?:(?:ba|z)?sh|shell.*|console|)$/.test(language))
    .flatMap(({ text }) => text.split('\n').map((line) => line.trim().replace(/^[$>] /, '')))
    .filter((line) => names.some((name) => line.startsWith(`${name} `)))
    .filter((line) => line.length <= USES.longest && !line.endsWith('\\') && !looksSecret(line))
  return lines.length > 0
    ? [{ kind: 'verbatim', title: 'In use, from the README', language: 'sh', lines: unique(lines).slice(0, USES.most) }]
    : []
}

function howToRun({ project: { manifests, readme }, codebase }: Ground): Passage[] {
  const top = manifests.find(
    ({ path, scripts }) => scripts.length > 0 && posix.dirname(path) === (codebase.folder || '.'),
  )
  const scripts = top?.scripts.filter(({ name }) => RUN_SCRIPT.test(name)) ?? []
  if (top && scripts.length > 0)
    return listed(
      'Its scripts',
      scripts.map(({ name, command, line }) => ({
        text: `${code(name)} runs ${code(command)}`,
        at: at({ path: top.path, line }),
      })),
    )
  const lines = readme?.examples.flatMap(({ text }) => text.split('\n').map((line) => line.trim())) ?? []
  const commands = unique(lines.filter((line) => RUN_LINE.test(line) && RUNS.test(line) && !line.endsWith('\\'))).slice(
    0,
    4,
  )
  return commands.length > 0
    ? [{ kind: 'verbatim', title: 'Commands that the README gives', language: 'sh', lines: commands }]
    : []
}

function onTopic(ground: Ground, topic: Topic): Visit {
  const { name, more, sections } = topic
  const onPath = [...ground.visited].map(({ path }) => path).filter((path) => topic.paths.includes(path))
  const paths = unique([...onPath, ...topic.paths])
  const rows = paths.map((path) => {
    const [key] = keySymbolsIn(ground, topic, path)
    return [folderName(folderOf(path)), { text: '', at: { path } }, key ? described(key).text : '']
  })
  const [told] = sections
    .filter(({ title }) => title.split(' ').length <= name.split(' ').length)
    .flatMap((section) => {
      const text = quotable(sentencesOf(paragraphsOf(section.text)[0] ?? '')[0] ?? '')
      return text ? { text: `${text}.`, source: code(section.path) } : []
    })

  const folder = posix.dirname(paths[0] ?? '')
  return {
    key: 'topic',
    theme: BEARINGS,
    title: `Where “${name}” lives`,
    why: told,
    explanation: `${more > 0 ? `These are the ${paths.length} closest of ${paths.length + more} files that match` : `It takes ${count(paths.length, 'file')}`}.`,
    locations: [{ path: folder === '.' ? (paths[0] ?? '') : `${folder}/` }],
    passages: [
      ...tabled(['In', 'File', 'What to find there'], rows),
      ...listed(
        'In the docs',
        sections.map((section) => ({ text: section.title, at: at(section) })),
        3,
      ),
    ],
  }
}

/** The symbols of `files` that say the most about the topic, the best first. */
export function keySymbolsOf({ graph }: Ground, topic: Topic, files: Ground['files']): Definition[] {
  const weightOf = (definition: Definition): number =>
    (0.5 + topic.scoreOf(definition)) *
    Math.log2(1 + lengthOf(definition)) *
    Math.log2(4 + graph.usersOf(definition).length)
  return definitionsOf(files)
    .filter(
      ({ symbol }) =>
        !['field', 'test', 'suite'].includes(symbol.kind) &&
        (symbol.kind !== 'module' || symbol.members.some((member) => !isType(member))),
    )
    .map((definition) => ({ definition, weight: weightOf(definition) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ definition }) => definition)
}

export function keySymbolsIn(ground: Ground, topic: Topic, path: string): Definition[] {
  return keySymbolsOf(
    ground,
    topic,
    ground.files.filter((file) => file.path === path),
  )
}
