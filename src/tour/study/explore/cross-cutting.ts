import { posix } from 'node:path'
import { largestGroups, only, unique } from '../../../base/collections.ts'
import { lastSteps } from '../../../base/paths.ts'
import { code, codeList, count } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { RequestType, Route } from '../../../survey/facts.ts'
import { unqualified } from '../../../survey/frameworks/reading/literals.ts'
import { nameOfGuard } from '../../../survey/frameworks/routes/framework.ts'
import { requestTypesOf } from '../../../survey/request-types.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { checksIn, guardsAccess } from './access.ts'
import { bareName, type Holdings } from './holdings.ts'
import { at, bullets, section } from './page.ts'
import {
  definitionsIn,
  heaviestFirst,
  isErrorType,
  isExported,
  isFunction,
  lengthOf,
  namesOf,
  productImports,
} from './symbols.ts'

/** `words` is tried on a name's words, in lower case with spaces between them, and `packages` on what files import. */
const CONCERNS: { title: string; words: RegExp; packages: RegExp }[] = [
  {
    title: 'Auth',
    words:
      /\b(?:o?auth|authenticat\w+|authori[sz]\w+|jwt|csrf|login required|guardian|(?:verify|check|hash) password)\b/,
    packages:
      /jwt|jsonwebtoken|passport|oauth2?\b|bcrypt|passlib|flask_(?:login|httpauth)|springframework\.security|^Guardian/i,
  },
  {
    title: 'Logging',
    words:
      /\b(?:logger|tracing|telemetry)\b|\blogging \w|^(?:(?:set ?up|init\w*|configure) )?logging$|^log (?:error|warning|info|debug|exception|request)\b/,
    packages:
      /^(?:log|log\/slog|logging|loguru|structlog|winston|pino|tracing|Logger|logger|Serilog)$|slf4j|log4j|logrus|uber\.org\/zap|zerolog|Extensions\.Logging|^Psr\\Log/,
  },
  {
    title: 'Validation',
    words: /\b(?:validators?|validation|sanitizer)\b(?! (?:error|exception))|^validate\b/,
    packages:
      /^(?:zod|joi|yup|ajv|class-validator|pydantic|marshmallow|wtforms\.validators|FluentValidation)$|(?:jakarta|javax)\.validation|go-playground\/validator/,
  },
  {
    title: 'Errors',
    words:
      /\b(?:errors?|exceptions?) (?:handler|handling|middleware|filter|boundary|view)\b|\bhandle (?:\w+ )?(?:error|exception)\b|\bfallback controller\b/,
    packages: /^(?:anyhow|thiserror|@sentry\/.*|sentry_sdk)$/,
  },
]
const MOST_PLACES = 3

/** Found by the words in names and by well-known packages. */
export async function crossCuttingSection(
  codebase: Codebase,
  { graph }: Holdings,
  files: SourceFile[],
  routes: readonly Route[],
): Promise<StudyStop | undefined> {
  // What answers one route, or is only declared, does not cut across the others.
  const handlers = new Set(routes.map(({ handler }) => handler?.symbol))
  const named = files
    .flatMap(definitionsIn)
    .filter(
      (each) =>
        each.symbol.kind !== 'route' &&
        !each.symbol.isConstructor &&
        !handlers.has(each.symbol) &&
        (isType(each.symbol) || (isFunction(each) && each.symbol.body)),
    )
    .map((definition) => ({
      definition,
      words: wordsOf(unqualified(definition.symbol.shortName)).join(' '),
    }))
  const ranked = (found: Definition[]): Definition[] =>
    heaviestFirst(found, (each) => (1 + graph.usersOf(each).length) * Math.sqrt(lengthOf(each.symbol)))
  // Checking one's own argument is no concern of the whole repository's.
  const isShared = (each: Definition): boolean =>
    !/^_*validate/i.test(each.symbol.shortName) || (isExported(each) && graph.usersOf(each).length > 0)
  const errorTypes = ranked(named.map(({ definition }) => definition).filter(isErrorType))
  const evidence: Record<string, Item[]> = {
    Auth: guardItems(codebase, files, routes),
    Validation: ruleItems(await requestTypesOf(codebase)),
    Errors: errorItems(errorTypes),
  }

  const items = CONCERNS.flatMap(({ title, words, packages }): Item[] => {
    const matching = named
      .filter((each) => words.test(each.words) && !errorTypes.includes(each.definition))
      .map(({ definition }) => definition)
    const isTold = ({ symbol }: Definition): boolean =>
      evidence[title]?.some((item) => item.at?.path === symbol.path && item.at.start === symbol.start) ?? false
    const fresh = matching.filter((each) => isShared(each) && !isTold(each))
    const places = unique(ranked(fresh), ({ file }) => file).slice(0, MOST_PLACES)
    const own = [
      ...(evidence[title] ?? []),
      ...places.map((each) => placeItem(each, graph.usersOf(each).length)),
      ...packageItems(files, packages),
    ]
    return own.length > 0 ? [{ text: title, items: own }] : []
  })
  return section('Cross-cutting concerns', [bullets(items)])
}

function placeItem(definition: Definition, users: number): Item {
  const folder = code(`${lastSteps(posix.dirname(definition.file.path), 2)}/`)
  const named = users > 1 ? `, named in ${count(users, 'file')}` : ''
  return { text: `${code(definition.symbol.name)} in ${folder}${named}`, at: at(definition) }
}

function guardItems({ workspace }: Codebase, files: SourceFile[], routes: readonly Route[]): Item[] {
  const guards = routes.flatMap((route) =>
    unique([...route.guards.filter(guardsAccess), ...checksIn(route)], nameOfGuard),
  )
  return largestGroups(guards, nameOfGuard)
    .slice(0, MOST_PLACES)
    .map(([name, own]) => {
      const guard = only(unique(own)) ?? name
      const home = only(workspace.named(bareName(guard)).filter(({ file }) => files.includes(file)))
      const text = `${code(guard)} was found on ${own.length} of the ${count(routes.length, 'known endpoint')}`
      return { text, ...(home && { at: at(home) }) }
    })
}

function ruleItems(types: RequestType[]): Item[] {
  const checked = types.filter(({ fields }) => fields.some(({ rules }) => rules.length > 0))
  const names = checked.map(({ name }) => name)
  return checked[0] ? [{ text: `Rules on the fields of ${codeList(names, 2)}`, at: at(checked[0]) }] : []
}

function errorItems(types: Definition[]): Item[] {
  const noun = types.length > 1 ? 'types' : 'type'
  return types[0] ? [{ text: `It declares the error ${noun} ${namesOf(types, 3)}`, at: at(types[0]) }] : []
}

function packageItems(files: SourceFile[], packages: RegExp): Item[] {
  const uses = files.flatMap((file) =>
    productImports(file).flatMap(({ node, imports: own }) =>
      own
        .filter(({ specifier }) => !specifier.startsWith('.') && packages.test(specifier))
        .map(({ specifier }) => ({ specifier, path: file.path, line: node.line })),
    ),
  )
  const [[specifier, own] = []] = largestGroups(uses, (use) => use.specifier)
  if (specifier === undefined || !own?.[0]) return []
  const others = unique(own.map(({ path }) => path)).length - 1
  const text = `${code(specifier)} is imported${others > 0 ? `, here and in ${count(others, 'other file')}` : ''}`
  return [{ text, at: at(own[0]) }]
}
