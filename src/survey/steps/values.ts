import { unique } from '../../base/collections.ts'
import { sourcesOf } from './arguments.ts'
import { callValue } from './call-values.ts'
import { inWords } from './names.ts'
import { entryValue, learnItem, memberValue, quoted } from './nouns.ts'
import { type Form, formOf, hasForm, partsOf, type Phrase, say, series, spoken } from './phrase.ts'
import { isCondition } from './recognize.ts'
import { MOST_LISTED, named, type Scope } from './scope.ts'
import { shellValue } from './shell.ts'
import { allTerms, familyOf, lastName, operandsOf, type Term, type TermOf } from './term.ts'

const LONGEST_VALUE = 80
const MOST_OPERATORS = 2
const ARITHMETIC: Record<string, Form> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'over',
  '%': 'modulo',
  '//': 'over',
  '&': 'masked',
  '|': 'combined',
  '<<': 'shiftedLeft',
  '>>': 'shiftedRight',
}

/** A noun phrase. One that would be long, or is built on a vague part, names only what goes into it. */
export function valueOf(term: Term, scope: Scope): Phrase {
  const phrase = shellValue(term, scope) ?? fullValue(term, scope)
  if (isCondition(term) || /^(record|tuple|text|entry|name)$/.test(term.kind)) return phrase
  const isBuiltOnVague =
    formOf(phrase) !== 'of' &&
    partsOf(phrase).some((part) => hasForm(part, /^(value|valueFrom|resultOf|outcome|function|choice)$/))
  return spoken(phrase).length > LONGEST_VALUE * (term.kind === 'choice' ? 1.5 : 1) || isBuiltOnVague
    ? computed(term, scope)
    : phrase
}

function fullValue(term: Term, scope: Scope): Phrase {
  const of = (inner: Term): Phrase => scope.value(inner)
  switch (term.kind) {
    case 'self':
      return scope.self()
    case 'nothing':
    case 'pattern':
    case 'function':
      return say(term.kind)
    case 'markup': {
      const parts = unique(term.node.text.match(/(?<=<)[A-Z][\w.]*/g) ?? []).map((name) => quoted(inWords(name)))
      return parts.length > 0 ? say('having', say('markup'), series(parts, 'and', MOST_LISTED)) : say('markup')
    }
    case 'exit':
      return say('error')
    case 'name':
      return term.node.type === 'super' ? say('resultOf', say('inherited')) : scope.noun(term.name)
    case 'symbol':
      return quoted(inWords(term.name))
    case 'number':
      return term.text
    case 'flag':
      return say(term.value ? 'true' : 'false')
    case 'text':
      return textValue(term, scope)
    case 'member':
      return memberValue(term.of, term.name, scope)
    case 'index':
      return entryValue(term.of, term.key, scope)
    case 'slice':
      return say('part', of(term.of))
    case 'type':
      return say('typeOf', of(term.of))
    case 'negative':
    case 'received':
      return say(term.kind, apart(term.of, scope))
    case 'spread':
      return of(term.of)
    case 'entry':
      return entryName(term, scope)
    case 'call':
      return callValue(term, scope)
    case 'not':
      return say('whether', scope.condition(term, true))
    case 'operation':
      return operationValue(term, scope)
    case 'choice':
      return say(
        'choice',
        scope.condition(term.test, true),
        term.yes.kind === 'choice' ? apart(term.yes, scope) : of(term.yes),
        of(term.no),
      )
    case 'comprehension': {
      learnItem(term.variable, term.of, scope)
      const source = term.test ? say('where', of(term.of), scope.condition(term.test, true)) : of(term.of)
      return term.result.kind === 'name' ? source : say('eachOf', of(term.result), source)
    }
    case 'list':
      return term.items.length === 0 ? say('emptyList') : say('listOf', scope.values(term.items))
    case 'record':
      return term.items.length === 0
        ? say('emptyRecord')
        : say('recordOf', scope.values(fieldsOf(term), MOST_LISTED + 1))
    case 'tuple':
      return term.items.length === 0 ? say('nothing') : series(term.items.map(of), 'and', MOST_LISTED)
    case 'unknown':
      return term.node.child('++', '--') && term.items[0] && term.node.children[0]?.isNamed
        ? of(term.items[0])
        : computed(term, scope)
  }
}

/** A record's own fields, or with none what is spread into it. */
function fieldsOf({ items }: TermOf<'record' | 'list' | 'tuple' | 'unknown'>): Term[] {
  const own = items.filter(({ kind }) => kind !== 'spread')
  return own.length > 0 ? own : items
}

function entryName({ name, of }: TermOf<'entry'>, scope: Scope): Phrase {
  const key = inWords(name)
  if (of.kind === 'flag' && !of.value) return say('act', key, say('bracketed', say('false')))
  const isShort =
    of.kind === 'number' ||
    of.kind === 'symbol' ||
    (of.kind === 'text' && !of.isSecret && /^[\w -]{1,24}$/.test(of.text))
  return isShort ? say('act', say('the', key), scope.value(of)) : named(key)
}

function textValue({ text, written, items, isSecret }: TermOf<'text'>, scope: Scope): Phrase {
  if (text === '') return say('emptyText')
  if (/^\s*(SELECT\s[^]*\sFROM|INSERT INTO|UPDATE\s[^]*\sSET|DELETE FROM)\s/.test(text)) return say('sql')
  if (/^<<[~-]?\W?[A-Z]+\W?$/.test(text)) return say(text.includes('SQL') ? 'sql' : 'someText')
  if (text === '\\r') return say('carriageReturn')
  if (/^(\\[rn])+$/.test(text)) return say('lineBreak')
  if (!text.replaceAll('\\t', '').trim()) return say(text === ' ' ? 'blank' : text === '\\t' ? 'tab' : 'space')
  if (isSecret) return items.length > 0 ? say('textFrom', scope.values(items)) : say('text')
  const pieces = text.split('…')
  // A hole is called after what fills it, where each can be told.
  const holes = pieces.length === items.length + 1 ? items.map((item) => holeName(item, scope)) : []
  const filled = pieces.reduce((left, right, index) => `${left}${holes[index - 1] ?? '…'}${right}`)
  if (/[\p{L}\d]/u.test(filled) || pieces.length === 1) return quoted(filled)
  if (items.length > 0) return say('textFrom', scope.values(items))
  return written === undefined ? say('someText') : quoted(written)
}

function holeName(item: Term, scope: Scope): string {
  if (item.kind === 'name') return item.name === '_' ? '…' : `{${scope.words(item.name)}}`
  return item.kind === 'member' || (item.kind === 'call' && item.given.length === 0 && /^get./i.test(item.name))
    ? `{${inWords(item.kind === 'call' ? item.name.slice(3) : item.name)}}`
    : '…'
}

function operationValue(term: TermOf<'operation'>, scope: Scope): Phrase {
  const { operator, left, right } = term
  if (isCondition(term)) return say('whether', scope.condition(term, true))
  if (operator === '??' || operator === '||') return say('orElse', scope.value(left), scope.value(right))
  if (operator === '=') return scope.value(right)
  if (operator === '&&') return say('onlyIf', scope.value(right), scope.condition(left, true))
  if (/^\.\.[.=<]?$/.test(operator))
    return say(
      /^\.\.[.<]$/.test(operator) || (operator === '..' && familyOf(term) === 'rust') ? 'rangeBelow' : 'range',
      scope.value(left),
      scope.value(right),
    )
  const operands = operandsOf(term, operator)
  if (operands.some(({ kind }) => kind === 'text')) {
    const items = operands.flatMap((each) =>
      each.kind === 'text' ? each.items : operator === '%' && each.kind === 'tuple' ? each.items : each,
    )
    const text = operands.map((each) => (each.kind === 'text' ? each.text : operator === '+' ? '…' : '')).join('')
    const isSecret = operands.some((each) => each.kind === 'text' && each.isSecret)
    return textValue({ node: term.node, kind: 'text', text, items, isSecret }, scope)
  }
  // Other languages give the operators on bits to lists, sets and streams.
  const isOverloaded =
    /^[&|<>]/.test(operator) &&
    right.kind !== 'number' &&
    /^(ruby|python|elixir|c)$/.test(familyOf(term)) &&
    !/^[A-Z_\d]+$/.test(lastName(right))
  const form = Object.hasOwn(ARITHMETIC, operator) && !isOverloaded ? ARITHMETIC[operator] : undefined
  if (!form || allTerms(term).filter(({ kind }) => kind === 'operation').length > MOST_OPERATORS)
    return computed(term, scope)
  const isRun = left.kind === 'operation' && left.operator === operator
  return say(form, isRun ? scope.value(left) : apart(left, scope), apart(right, scope))
}

function computed(term: Term, scope: Scope): Phrase {
  if (term.kind === 'list') return say('list')
  const sources = sourcesOf(term, scope)
  return sources ? say('valueFrom', sources) : say('value')
}

function apart(term: Term, scope: Scope): Phrase {
  return term.kind === 'choice' || term.kind === 'operation' ? say('bracketed', scope.value(term)) : scope.value(term)
}
