import { groupBy, sum, unique } from '../../../base/collections.ts'
import { code, codeList, count, INFERENCE, list } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import type { Definition } from '../../../code/catalog.ts'
import { statementsOf } from '../../../code/statements.ts'
import { isTestCase } from '../../../code/symbols.ts'
import { CallIndex, type Use } from '../../../survey/call-index.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Route } from '../../../survey/facts.ts'
import { OPENAPI } from '../../../survey/frameworks/routes/openapi.ts'
import { type Step, stepsOf } from '../../../survey/steps/steps.ts'
import type { Item } from '../../passage.ts'
import { onSymbol } from '../assemble.ts'
import { aboutOf } from './about.ts'
import { branchChart } from './branch-chart.ts'
import { conductOf } from './conduct.ts'
import { effectItems, exceptionsSection } from './consequences.ts'
import { labelsOf } from './fact-sections.ts'
import { hazardsSection } from './hazards.ts'
import type { Holdings } from './holdings.ts'
import { at, bullets, type Page, paragraph, section, sentences } from './page.ts'
import { callOf, isErrorType, isFunction, lengthOf } from './symbols.ts'

const MOST_SIGNATURE_LINES = 20
const MOST_CALLEES = 12
const MOST_STEPS = 30

export async function functionPage(codebase: Codebase, holdings: Holdings, definition: Definition): Promise<Page> {
  const { symbol, file } = definition
  const index = await CallIndex.of(codebase)
  const calls = index
    .usesIn(definition)
    .filter(({ to, reference, inferred }) => !inferred && reference.call && to.symbol !== symbol && isFunction(to))
  const callees = unique(calls, ({ to }) => to.symbol).map(({ to }) => to)
  // The tests that name it are parsed, so that they count among its users.
  if (symbol.kind !== 'route')
    await codebase.mentioning([((symbol.isConstructor && symbol.owner) || symbol.shortName).replace(/[?!]$/, '')])
  const uses = symbol.kind === 'route' ? [] : index.usesOf(definition)
  const isTest = ({ reference }: Use): boolean =>
    codebase.roleOf(reference.file.path) === 'test' || (reference.holder !== undefined && isTestCase(reference.holder))
  const tests = [
    ...groupBy(
      uses.filter((use) => isTest(use) && !use.inferred),
      ({ reference }) => reference.file.path,
    ).values(),
  ]
  const routes = holdings.routes.filter(({ handler }) => handler?.symbol === symbol)
  const sites = uses
    .filter((use) => !isTest(use) && !onlyWires(use, routes))
    .sort((a, b) => Number(a.inferred) - Number(b.inferred))
  const namesakes = namesakesOf(codebase, definition)
  // A call of the interface's method may lead here.
  const indirect = namesakes
    .filter(
      (other) =>
        other.symbol.parent?.kind === 'interface' &&
        other.symbol.parent !== symbol.parent &&
        symbol.parent?.kind !== 'interface',
    )
    .filter((other) => other.symbol.parameters?.length === symbol.parameters?.length)
    .flatMap((other) =>
      index
        .usesOf(other)
        .filter((use) => !isTest(use) && !uses.some(({ reference }) => reference.node === use.reference.node))
        .map(siteItem)
        .map((item) => ({ ...item, text: `${item.text}, through ${code(other.symbol.name)}` })),
    )
  const relativeItem = (other: Definition): Item => ({
    text: [callOf(other), sentences(aboutOf(other), ...conductOf(holdings, other))].filter(Boolean).join(': '),
    at: at(other),
  })
  const purpose = aboutOf(definition)
  const steps = stepsOf(definition)
  const flow = branchChart(symbol)
  const isInside = ({ line }: { line: number }): boolean => symbol.start <= line && line <= symbol.end
  const { locations, symbols } = onSymbol(definition)

  return {
    title: `Function: ${symbol.name}${symbol.suffix ?? ''}`,
    summary: sentences(
      purpose && `“${purpose}”`,
      `A ${symbol.kind === 'method' ? 'method' : 'function'} of ${count(lengthOf(symbol), 'line')}`,
      routes.length > 0 && `It answers ${list(labelsOf(routes), 3)}`,
    ),
    sections: [
      section('Signature', [
        { kind: 'verbatim', language: file.language.grammar.replace('-', ''), lines: signatureOf(definition) },
      ]),
      section(
        'Steps',
        [
          steps.length > 0
            ? { kind: 'list', ordered: true, items: stepItems(steps.slice(0, MOST_STEPS), depthThatFits(steps)) }
            : paragraph(symbol.body ? 'It has no steps.' : 'It is only declared here.'),
          paragraph(
            steps.length > MOST_STEPS &&
              `${count(steps.length - MOST_STEPS, 'more step follows', 'more steps follow')}.`,
          ),
          flow && { kind: 'chart', title: 'Where it branches', flow },
        ],
        { locations, symbols },
      ),
      section('Side effects', [
        bullets(effectItems(definition, callees), 'Found by the names of calls, here and one call down', 12),
      ]),
      exceptionsSection(definition, callees),
      section('Call sites', [
        bullets([...routeItems(routes), ...sites.map(siteItem), ...indirect], undefined, 15),
        paragraph(
          routes.length + sites.length + indirect.length === 0 &&
            'No call was found in the source. One through an interface, by a framework or from another project would not show here.',
        ),
        bullets(
          tests.flatMap((own) =>
            own[0]
              ? {
                  text: count(own.length, 'use'),
                  at: { path: own[0].reference.file.path, start: own[0].reference.node.line },
                }
              : [],
          ),
          'In tests',
          5,
        ),
      ]),
      section('Related functions', [
        bullets(
          weightiestFirst(callees.filter((each) => !isTrivial(each))).map(relativeItem),
          'It calls',
          MOST_CALLEES,
        ),
        bullets(namesakes.map(relativeItem), 'Of the same name', 6),
      ]),
      hazardsSection([file], { isInside }),
    ],
  }
}

/** Its decorators, and each clause as far as its body. */
function signatureOf({ symbol, file }: Definition): string[] {
  const { source } = file.root
  const lines = symbol.clauses.flatMap(({ node, body, parameters, doc }, index) => {
    const first = index === 0 ? symbol.start : node.line
    const start = source.offsetOf(first)
    const bodyStart = parameters ? body?.start : source.offsetOf(node.line + 1)
    const end = Math.min(
      body && bodyStart !== undefined ? bodyStart : node.end,
      doc && doc.start > node.start ? doc.start : Infinity,
      // Python's grammar puts a body's first comment before the body.
      node.children.find((child) => child.isComment && child.start > node.start && child.next?.start === body?.start)
        ?.start ?? Infinity,
    )
    return source.text.slice(start, end).trimEnd().split(/\r?\n/)
  })
  const indent = /^\s*/.exec(lines[0] ?? '')?.[0] ?? ''
  return lines
    .slice(0, MOST_SIGNATURE_LINES)
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
}

/** Sub-steps are left to `explain` where they would make the list too long. */
function depthThatFits(steps: readonly Step[]): number {
  const sizeOf = (some: readonly Step[], depth: number): number =>
    depth === 0 ? 0 : sum(some, (step) => 1 + sizeOf(step.steps, depth - 1))
  return [6, 3, 2].find((depth) => sizeOf(steps, depth) <= MOST_STEPS) ?? 1
}

function stepItems(steps: readonly Step[], depth: number): Item[] {
  return steps.map(({ text, line, endLine, steps: inner }) => {
    if (inner.length === 0) return { text }
    return depth > 1
      ? { text, items: stepItems(inner, depth - 1) }
      : { text: `${text.replace(/:$/, '')}: ${count(inner.length, 'step')}, in lines ${line}–${endLine}` }
  })
}

/** An export of it, or its place in the declaration of one of its routes, which is told already. */
function onlyWires({ reference: { node, file, call, holder } }: Use, routes: readonly Route[]): boolean {
  const lines = routes.filter(({ path }) => path === file.path).map(({ line }) => line)
  const isExport =
    !call && !holder && node.closest(({ text }) => /^(?:export\b|(?:module\.)?exports\b)/.test(text))?.parent
  const around = node.closest(({ type }) => /^arguments?(?:_list)?$/.test(type))
  return Boolean(isExport) || lines.includes(node.line) || lines.includes(around?.line ?? 0)
}

/** A getter, a setter, or the constructor of an error or of nothing much, tells the reader nothing. */
function isTrivial({ symbol, file }: Definition): boolean {
  const isAccessor = symbol.isConstructor === true || /^(?:get|set|is)[A-Z]/.test(symbol.shortName)
  if (symbol.isConstructor && symbol.parent && isErrorType({ symbol: symbol.parent, file })) return true
  const statements = statementsOf(symbol)
  const delegates = !symbol.isConstructor && statements.some(({ node }) => node.text.includes('('))
  return (
    isAccessor && (symbol.isConstructor === true || symbol.body !== undefined) && statements.length < 2 && !delegates
  )
}

/** A few keep the order of their calls. */
function weightiestFirst(callees: Definition[]): Definition[] {
  return callees.length > MOST_CALLEES ? callees.toSorted((a, b) => lengthOf(b.symbol) - lengthOf(a.symbol)) : callees
}

function routeItems(routes: readonly Route[]): Item[] {
  return [...groupBy(routes, ({ path, line, guards }) => [path, line, guards].join()).values()].flatMap((own) =>
    own.slice(0, 1).map((route) => {
      const after = route.guards.length > 0 ? `, after ${codeList(route.guards)}` : ''
      return {
        text: `${route.framework === OPENAPI ? 'The OpenAPI document names' : `${route.framework} calls`} it for ${list(labelsOf(own))}${after}`,
        at: at(route),
      }
    }),
  )
}

function siteItem({ reference: { holder, call, node, file }, inferred }: Use): Item {
  const place = holder ? code(holder.name) : 'The top of the file'
  const text = call ? `${place}: ${excerpt(call.node, 70)}` : `${place} refers to it`
  return { text: text + (inferred ? ` ${INFERENCE}` : ''), at: { path: file.path, start: node.line } }
}

/** Its overloads, what it overrides or implements, and what overrides it. */
function namesakesOf({ workspace }: Codebase, { symbol }: Definition): Definition[] {
  const builds = (heir: Definition['symbol'], base: Definition['symbol']): boolean =>
    heir.parent?.supertypes?.some(({ text }) => text.split(/\W+/).includes(base.owner ?? '')) ?? false
  return workspace.named(symbol.shortName).filter(({ symbol: other }) => {
    const isOverload = other.name === symbol.name && other.path === symbol.path
    return (
      other !== symbol &&
      other.parameters &&
      (isOverload || (other.owner && symbol.owner && (builds(other, symbol) || builds(symbol, other))))
    )
  })
}
