import { unique } from '../../base/collections.ts'
import { callValue, plainValue } from './call-values.ts'
import { inWords, splitName } from './names.ts'
import { entryValue, learnItem, memberValue, quoted } from './nouns.ts'
import { type Form, type Phrase, say, series, spoken } from './phrase.ts'
import { isCondition, isNamespace } from './recognize.ts'
import { MOST_LISTED, type Scope } from './scope.ts'
import { shellValue } from './shell.ts'
import { allTerms, lastName, operandsOf, rootOf, type Term, type TermOf } from './term.ts'

const LONGEST_VALUE = 150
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

/** A noun phrase. One that would be too long does without its arguments, or names only what goes into it. */
export function valueOf(term: Term, scope: Scope): Phrase {
  const phrase = shellValue(term, scope) ?? fullValue(term, scope)
  if (spoken(phrase).length <= LONGEST_VALUE || isCondition(term) || /^(record|tuple|list|choice)$/.test(term.kind))
    return phrase
  const shorter =
    term.kind === 'call' && !plainValue(term, scope)
      ? callValue({ ...term, given: term.isPiped ? term.given.slice(0, 1) : [] }, scope)
      : phrase
  return spoken(shorter).length <= LONGEST_VALUE ? shorter : computed(term, scope)
}

function fullValue(term: Term, scope: Scope): Phrase {
  const of = (inner: Term): Phrase => scope.value(inner)
  switch (term.kind) {
    case 'self':
      return scope.self()
    case 'nothing':
    case 'markup':
    case 'pattern':
    case 'function':
      return say(term.kind)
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
      return term.items.length === 0 ? say('emptyRecord') : scope.values(term.items, MOST_LISTED + 1)
    case 'tuple':
      return term.items.length === 0 ? say('nothing') : scope.values(term.items)
    case 'unknown':
      return term.node.child('++', '--') && term.items[0] && term.node.children[0]?.isNamed
        ? of(term.items[0])
        : computed(term, scope)
  }
}

function entryName({ name, of }: TermOf<'entry'>, scope: Scope): Phrase {
  const key = inWords(name)
  if (of.kind === 'flag' && !of.value) return say('act', key, say('bracketed', say('false')))
  const isShort =
    of.kind === 'number' ||
    of.kind === 'symbol' ||
    (of.kind === 'text' && !of.isSecret && /^[\w -]{1,24}$/.test(of.text))
  return say('the', isShort ? say('act', key, scope.value(of)) : key)
}

function textValue({ text, items, isSecret }: TermOf<'text'>, scope: Scope): Phrase {
  if (text === '') return say('emptyText')
  if (/^\s*(SELECT\s[^]*\sFROM|INSERT INTO|UPDATE\s[^]*\sSET|DELETE FROM)\s/.test(text)) return say('sql')
  if (text === '\\r') return say('carriageReturn')
  if (/^(\\[rn])+$/.test(text)) return say('lineBreak')
  if (!text.replaceAll('\\t', '').trim()) return say(text === ' ' ? 'blank' : text === '\\t' ? 'tab' : 'space')
  if (items.length > 0 && (isSecret || !/\p{L}{3}/u.test(text))) return say('textFrom', scope.values(items))
  return isSecret || (text.includes('…') && !/[\p{L}\d]/u.test(text)) ? say('text') : quoted(text)
}

function operationValue(term: TermOf<'operation'>, scope: Scope): Phrase {
  const { operator, left, right } = term
  if (isCondition(term)) return say('whether', scope.condition(term, true))
  if (operator === '??' || operator === '||') return say('orElse', scope.value(left), scope.value(right))
  if (operator === '=') return scope.value(right)
  if (/^\.\.[.=<]?$/.test(operator))
    return say(
      /^\.\.[.<]$/.test(operator) || (operator === '..' && term.node.source.language.family === 'rust')
        ? 'rangeBelow'
        : 'range',
      scope.value(left),
      scope.value(right),
    )
  const operands = operandsOf(term, operator)
  if (operands.some(({ kind }) => kind === 'text')) {
    const items = operands.filter(({ kind }) => kind !== 'text')
    const text = operands.map((each) => (each.kind === 'text' ? each.text : operator === '+' ? '…' : '')).join('')
    const isSecret = operands.some((each) => each.kind === 'text' && each.isSecret)
    return textValue({ node: term.node, kind: 'text', text, items, isSecret }, scope)
  }
  // Other languages give the operators on bits to lists, sets and streams.
  const isOverloaded =
    /^[&|<>]/.test(operator) &&
    right.kind !== 'number' &&
    /^(ruby|python|elixir|c)$/.test(term.node.source.language.family) &&
    !/^[A-Z_\d]+$/.test(lastName(right))
  const form = Object.hasOwn(ARITHMETIC, operator) && !isOverloaded ? ARITHMETIC[operator] : undefined
  if (!form) return computed(term, scope)
  const isRun = left.kind === 'operation' && left.operator === operator
  return say(form, isRun ? scope.value(left) : apart(left, scope), apart(right, scope))
}

function computed(term: Term, scope: Scope): Phrase {
  const variables = allTerms(term).filter(
    (each) => (each.kind === 'name' && !isNamespace(each)) || (each.kind === 'member' && each.of.kind === 'self'),
  )
  const sources = unique(variables.flatMap((each) => rootOf(each) ?? [])).filter((name) => splitName(name).length > 0)
  return sources.length === 0
    ? say('value')
    : say(
        'valueFrom',
        series(
          sources.map((name) => scope.noun(name)),
          'and',
          MOST_LISTED,
        ),
      )
}

function apart(term: Term, scope: Scope): Phrase {
  return term.kind === 'choice' || term.kind === 'operation' ? say('bracketed', scope.value(term)) : scope.value(term)
}
