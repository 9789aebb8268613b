import { code, type Prose, shorten } from '../../../base/prose.ts'
import { headingAbove } from '../../../change/files/headings.ts'
import { proseOf } from '../../../change/files/markup.ts'
import { sentencesOf } from '../../../change/why/sentences.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Item, Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { type Doc, headingsOver, setupDocs } from './docs.ts'
import { isService, type Need, needsOf } from './needs.ts'
import { linesUntil } from './own-files.ts'
import { spanOf } from './stops.ts'

const MOST_SENTENCES = 2
const MOST_QUOTED = 8
const TOOL_VERSION = /\b(JDK|Java|Node(\.js)?|Python|Ruby|Go|Rust|PHP|Elixir|NET( SDK)?)\W{1,3}(version |v)?\d/
const NEEDS_HEADING = /pre-?requisite|requirements|(required|build|dev\w*) dependencies/i
const NEEDS_SENTENCE =
  /^(prerequisites|requirements)\W*$|\byou('ll| will)? need\b(?! to (?!install|have))(?!.*\b(steps|commands?|files)\b).*(install|following).*:$/i

export async function prerequisitesStop(codebase: Codebase): Promise<StudyStop | undefined> {
  const [needs, docs] = await Promise.all([needsOf(codebase), setupDocs(codebase)])
  const quoted =
    docs.map(listedNeeds).find(({ length }) => length > 0) ?? docs.flatMap(statedNeeds).slice(0, MOST_SENTENCES)
  const [tools, services] = [needs.filter((need) => !isService(need)), needs.filter(isService)]
  const path = needs[0]?.path ?? quoted[0]?.at?.path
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
    locations: [spanOf({ path })],
    passages: passages.filter((passage) => passage !== false),
  }
}

/** The items that a document lists under a heading or a sentence about what must be installed. */
function listedNeeds(doc: Doc): Item[] {
  const { path, lines, headings } = doc
  const isLead = (text: string, index: number): boolean => {
    if (!headings.some(({ line }) => line === index + 1)) return NEEDS_SENTENCE.test(text)
    return (
      NEEDS_HEADING.test(text) ||
      (/dependencies/i.test(text) && /build/i.test(headingAbove(headings, index)?.title ?? ''))
    )
  }
  const start = lines.findIndex((text, index) => isLead(text, index) && !isForOthers(doc, index + 1))
  if (start < 0) return []
  const end = headings.find(({ line }) => line > start + 1)?.line ?? Infinity
  const section = lines
    .map((text, index) => ({ text, line: index + 1 }))
    .slice(start + 1, Math.min(end - 1, start + 30))
  const first = section.findIndex(({ text }) => /^\s*[-*+] /.test(text))
  if (first < 0 || first > 4 || section.slice(0, first).some(({ text }) => /choose|one of|either/i.test(text)))
    return []
  return linesUntil(section.slice(first), ({ text }) => /^[^\s*+-]/.test(text))
    .filter(({ text }) => text.search(/[-*+] /) === section[first]?.text.search(/\S/))
    .slice(0, MOST_QUOTED)
    .map(({ text, line }) => {
      const wrapped = linesUntil(lines.slice(line, line + 4), (each) => !/^ +[^\s*+-]/.test(each))
      return { text: shorten(proseOf([text.trim().slice(2), ...wrapped].join(' ')), 140), at: spanOf({ path, line }) }
    })
}

function isForOthers(doc: Doc, line: number): boolean {
  return headingsOver(doc, line).some(({ title }) =>
    /benchmark|deploy|releas|production|vagrant|pull request/i.test(title),
  )
}

/** Sentences such as "JDK 17 is required to build". */
function statedNeeds(doc: Doc): Item[] {
  return doc.lines.flatMap((line, index) => {
    if (!/\d/.test(line) || !TOOL_VERSION.test(proseOf(line)) || isForOthers(doc, index + 1)) return []
    const next = doc.lines[index + 1] ?? ''
    const text = proseOf(`${line.replace(/^\s*([-*+]|\d+\.|#+) /, '')} ${/^ *[a-z]/.test(next) ? next : ''}`)
    const sentence = sentencesOf(text).find(
      (each) => TOOL_VERSION.test(each) && /requi[rs]|\bneed|\binstall/i.test(each),
    )
    return sentence ? { text: shorten(sentence, 160), at: spanOf({ path: doc.path, line: index + 1 }) } : []
  })
}
