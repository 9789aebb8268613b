import { code, type Prose } from '../../../base/prose.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import { type Form, type Phrase, say, spoken, type StepLanguage } from '../../../survey/steps/phrase.ts'
import { type Step, stepsOf } from '../../../survey/steps/steps.ts'
import type { Item, Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'

interface Telling {
  /** What the heading calls the function. With none, it is "the provided code". */
  label?: string
  language: StepLanguage
  /** Set where overloads share the label. */
  namesLine?: boolean
  /** The file that the steps link to, where the code is in the repository. */
  path?: string
}

/** Nothing for a language that steps are not told in. */
export function stepLanguageOf(name = 'en'): StepLanguage | undefined {
  if (/^(en([-_]\w+)?|english)$/i.test(name)) return 'en'
  return /^(th([-_]th)?|thai|(ภาษา)?ไทย)$/i.test(name) ? 'th' : undefined
}

export function functionStop(symbol: CodeSymbol, telling: Telling): Pick<StudyStop, 'title' | 'passages'> {
  const { label, language, namesLine, path } = telling
  const steps = stepsOf({ symbol }, language)
  const isBroken = symbol.nodes.some((node) => node.hasError) || symbol.body?.type === 'preproc_arg'
  const remark = isBroken ? 'partlyRead' : steps.length === 0 && (hasBody(symbol) ? 'noSteps' : 'noBody')
  const name = label === undefined ? undefined : code(label)
  return {
    title: headingOf(name && namesLine ? say('remark', name, say('line', String(symbol.start))) : name, language),
    passages: passagesOf(steps, remark, language, path),
  }
}

/** An empty method of Ruby's has no node for its body. */
export function hasBody({ body, path }: CodeSymbol): boolean {
  return body !== undefined || path.endsWith('.rb')
}

export function headingOf(name: Phrase | undefined, language: StepLanguage): Prose {
  return spoken(say('heading', name ?? say('providedCode')), language)
}

export function passagesOf(
  steps: readonly Step[],
  remark: Form | false,
  language: StepLanguage,
  path?: string,
): Passage[] {
  const itemOf = ({ text, line, endLine, steps: inner }: Step): Item => ({
    text,
    ...(path !== undefined && { at: { path, side: 'new', start: line, end: endLine } }),
    ...(inner.length > 0 && { items: inner.map(itemOf) }),
  })
  return [
    ...(steps.length > 0 ? [{ kind: 'list' as const, ordered: true, items: steps.map(itemOf) }] : []),
    ...(remark ? [{ kind: 'paragraph' as const, text: spoken(say(remark), language) }] : []),
  ]
}
