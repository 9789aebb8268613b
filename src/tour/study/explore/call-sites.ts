import { code, codeList, count, INFERENCE, list } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import type { Definition } from '../../../code/catalog.ts'
import { type CodeSymbol, isTestCase } from '../../../code/symbols.ts'
import type { CallIndex, Use } from '../../../survey/call-index.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Route } from '../../../survey/facts.ts'
import { siteOf } from '../../../survey/frameworks/reading/invocations.ts'
import { OPENAPI } from '../../../survey/frameworks/routes/openapi.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { labelsOf } from './fact-sections.ts'
import { at, bullets, mapGroups, paragraph, section } from './page.ts'

/** `routes` are those that the function answers. */
export function callSitesSection(
  codebase: Codebase,
  index: CallIndex,
  definition: Definition,
  routes: readonly Route[],
  namesakes: readonly Definition[],
): StudyStop | undefined {
  const uses = definition.symbol.kind === 'route' ? [] : index.usesOf(definition)
  const isTest = ({ reference: { file, holder } }: Use): boolean =>
    codebase.roleOf(file.path) === 'test' || (holder !== undefined && isTestCase(holder))
  const direct = uses
    .filter((use) => !isTest(use) && !onlyWires(use, routes))
    .sort((a, b) => Number(a.inferred) - Number(b.inferred))
  const indirect = namesakes
    .filter((other) => mayLeadTo(other.symbol, definition.symbol))
    .flatMap((other) =>
      index
        .usesOf(other)
        .filter((use) => !isTest(use) && !uses.some(({ reference }) => reference.node === use.reference.node))
        .map(siteItem)
        .map((item) => ({ ...item, text: `${item.text}, through ${code(other.symbol.name)}` })),
    )
  const sites = [...routeItems(routes), ...direct.map(siteItem), ...indirect]
  const tests = mapGroups(
    uses.filter((use) => isTest(use) && !use.inferred),
    ({ reference }) => reference.file.path,
    ({ reference }, own) => ({ text: count(own.length, 'use'), at: at(siteOf(reference.node)) }),
  )
  return section('Call sites', [
    bullets(sites, undefined, 15) ||
      paragraph(
        'No call was found in the source. One through an interface, by a framework or from another project would not show here.',
      ),
    bullets(tests, 'In tests', 5),
  ])
}

/** A call of an interface's method may lead to one that implements it. */
function mayLeadTo(declared: CodeSymbol, method: CodeSymbol): boolean {
  return (
    declared.parent?.kind === 'interface' &&
    method.parent?.kind !== 'interface' &&
    declared.parameters?.length === method.parameters?.length
  )
}

/** An export of it, or its place in the declaration of one of its routes, which is told already. */
function onlyWires({ reference: { node, file, call, holder } }: Use, routes: readonly Route[]): boolean {
  const lines = routes.filter(({ path }) => path === file.path).map(({ line }) => line)
  const isExport =
    !call && !holder && node.closest(({ text }) => /^(?:export\b|(?:module\.)?exports\b)/.test(text))?.parent
  const around = node.closest(({ type }) => /^arguments?(?:_list)?$/.test(type))
  return Boolean(isExport) || lines.includes(node.line) || lines.includes(around?.line ?? 0)
}

function routeItems(routes: readonly Route[]): Item[] {
  const keyOf = ({ path, line, guards }: Route): string => [path, line, guards].join()
  return mapGroups(routes, keyOf, (route, own) => {
    const caller = route.framework === OPENAPI ? 'The OpenAPI document names' : `${route.framework} calls`
    const after = route.guards.length > 0 ? `, after ${codeList(route.guards)}` : ''
    return { text: `${caller} it for ${list(labelsOf(own))}${after}`, at: at(route) }
  })
}

function siteItem({ reference: { holder, call, node, file }, inferred }: Use): Item {
  const place = holder ? code(holder.name) : 'The top of the file'
  const text = call ? `${place}: ${excerpt(call.node, 70)}` : `${place} refers to it`
  return { text: text + (inferred ? ` ${INFERENCE}` : ''), at: { path: file.path, start: node.line } }
}
