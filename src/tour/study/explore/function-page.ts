import { sum, unique } from '../../../base/collections.ts'
import { count, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { statementsOf } from '../../../code/statements.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import { CallIndex } from '../../../survey/call-index.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type Step, stepsOf } from '../../../survey/steps/steps.ts'
import type { Item } from '../../passage.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import { aboutOf } from './about.ts'
import { branchChart } from './branch-chart.ts'
import { callSitesSection } from './call-sites.ts'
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
  const routes = holdings.routes.filter(({ handler }) => handler?.symbol === symbol)
  // The tests that name it are parsed, so that they count among its users.
  if (symbol.kind !== 'route')
    await codebase.mentioning([((symbol.isConstructor && symbol.owner) || symbol.shortName).replace(/[?!]$/, '')])
  const namesakes = namesakesOf(codebase, definition)
  const callSites = callSitesSection(codebase, index, definition, routes, namesakes)
  const relativeItem = (other: Definition): Item => ({
    text: [callOf(other), sentences(aboutOf(other), ...conductOf(holdings, other))].filter(Boolean).join(': '),
    at: at(other),
  })
  const purpose = aboutOf(definition)
  const isInside = ({ line }: { line: number }): boolean => symbol.start <= line && line <= symbol.end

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
      stepsSection(definition),
      section('Side effects', [
        bullets(effectItems(definition, callees), 'Found by the names of calls, here and one call down', 12),
      ]),
      exceptionsSection(definition, callees),
      callSites,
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

function stepsSection(definition: Definition): StudyStop | undefined {
  const { locations, symbols } = onSymbol(definition)
  const steps = stepsOf(definition)
  const more = steps.length - MOST_STEPS
  const flow = branchChart(definition.symbol)
  return section(
    'Steps',
    [
      steps.length > 0
        ? { kind: 'list', ordered: true, items: stepItems(steps.slice(0, MOST_STEPS), depthThatFits(steps)) }
        : paragraph(definition.symbol.body ? 'It has no steps.' : 'It is only declared here.'),
      paragraph(more > 0 && `${count(more, 'more step follows', 'more steps follow')}.`),
      flow && { kind: 'chart', title: 'Where it branches', flow },
    ],
    { locations, symbols },
  )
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

/** Its overloads, what it overrides or implements, and what overrides it. */
function namesakesOf({ workspace }: Codebase, { symbol }: Definition): Definition[] {
  const builds = (heir: CodeSymbol, base: CodeSymbol): boolean =>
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
