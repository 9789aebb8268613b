import { code, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { type Phrase, say, spoken, type StepLanguage } from '../../../survey/steps/phrase.ts'
import { type Step, stepsOf } from '../../../survey/steps/steps.ts'
import type { Item, Passage } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'

type Told = Pick<StudyStop, 'title' | 'passages'>

interface Telling {
  /** What the heading calls the function. With none, it is "the provided code". */
  label?: string
  language: StepLanguage
  /** Set where overloads share the label. */
  namesLine?: boolean
  /** Set where the code is in no file of the repository, so that no step can link to it. */
  isUnlinked?: boolean
}

/** Nothing for a language that steps are not told in. */
export function stepLanguageOf(name = 'en'): StepLanguage | undefined {
  if (/^(en([-_]\w+)?|english)$/i.test(name)) return 'en'
  return /^(th([-_]th)?|thai|(ภาษา)?ไทย)$/i.test(name) ? 'th' : undefined
}

export function functionStop(definition: Pick<Definition, 'symbol'>, telling: Telling): Told {
  const { symbol } = definition
  const { label, language, namesLine, isUnlinked } = telling
  const steps = stepsOf(definition, language)
  const isBroken = symbol.nodes.some((node) => node.hasError) || symbol.body?.type === 'preproc_arg'
  const remark = isBroken
    ? say('partlyRead')
    : steps.length === 0 && say(symbol.body || symbol.path.endsWith('.rb') ? 'noSteps' : 'noBody')
  const name = label === undefined ? undefined : code(label)
  return {
    title: headingOf(name && namesLine ? say('remark', name, say('line', String(symbol.start))) : name, language),
    passages: passagesOf(steps, isUnlinked ? undefined : symbol.path, remark ? spoken(remark, language) : undefined),
  }
}

export function headingOf(name: Phrase | undefined, language: StepLanguage): Prose {
  return spoken(say('heading', name ?? say('providedCode')), language)
}

export function passagesOf(steps: readonly Step[], path?: string, remark?: Prose): Passage[] {
  const itemOf = ({ text, line, endLine, steps: inner }: Step): Item => ({
    text,
    ...(path !== undefined && { at: { path, side: 'new', start: line, end: endLine } }),
    ...(inner.length > 0 && { items: inner.map(itemOf) }),
  })
  return [
    ...(steps.length > 0 ? [{ kind: 'list' as const, ordered: true, items: steps.map(itemOf) }] : []),
    ...(remark ? [{ kind: 'paragraph' as const, text: remark }] : []),
  ]
}
