import fc from 'fast-check'
import { code } from '../../src/base/prose.ts'
import type { Tour } from '../../src/tour/tour.ts'

/** Lists of sentences made of `fragments`, in and out of code. */
export function hostileTexts(fragments: string[]) {
  const fragment = fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...fragments) }, fc.string({ unit: 'binary' }))
  const nasty = fc
    .array(fragment, { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join(''))
    .filter((text) => /[^\s.]/.test(text))
  const nastyProse = fc.oneof(
    nasty,
    fc.tuple(nasty, nasty).map(([text, quoted]) => `${text}${code(quoted)}`),
  )

  return fc.uniqueArray(nastyProse, { minLength: 20, maxLength: 40, size: 'max' })
}

const ENUMERATED = new Set(['kind', 'side', 'status', 'change', 'verb'])

/** Replaces every free string. Equal strings stay equal and different ones different, so references still hold. */
export function rewritten(tour: Tour, texts: string[]): Tour {
  const replacements = new Map<string, string>()
  return JSON.parse(JSON.stringify(tour), (key, value) => {
    if (typeof value !== 'string' || value === '' || ENUMERATED.has(key)) return value
    const { size } = replacements
    const text = texts[size % texts.length] ?? ''
    if (!replacements.has(value)) replacements.set(value, size < texts.length ? text : `${text}${size}${text}`)
    return replacements.get(value)
  })
}
