import type { Files } from '../__tests__/support/git.ts'
import { after, before } from '../__tests__/support/sample.ts'

function repeated(count: number, make: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => make(index)).join('')
}

/** Each function differs from the rest, calls the module before, and has ten lines: four of them change. */
function moduleOf(index: number, version: number, functions: number): [string, string] {
  const folder = (of: number): string => `part${Math.floor(of / 50)}`
  if (index % 2) {
    const body = (n: number): string =>
      `def step${index}x${n}(order, rate):\n    if order.size > ${index + n + version}:\n` +
      `        raise ValueError("order ${index} v${version}")\n    total = order.price * rate\n` +
      `    total += fee${version}_${n}(order)\n    for item in order.items:\n        total += item.tax\n` +
      `    return step${Math.max(1, index - 2)}x0(order, total + ${version})\n\n\n`
    const imported = Math.max(1, index - 2)
    const header = `from src.${folder(imported)}.module${imported} import step${imported}x0\n\n`
    return [`src/${folder(index)}/module${index}.py`, header + repeated(functions, body)]
  }
  const imported = Math.max(0, index - 2)
  const body = (n: number): string =>
    `export function step${index}x${n}(order: Order, rate: number) {\n  if (order.size > ${index + n + version}) {\n` +
    `    throw new Error('order ${index} v${version}')\n  }\n  let total = order.price * rate\n` +
    `  total += fee${version}_${n}(order)\n  for (const item of order.items) total += item.tax\n` +
    `  return step${imported}x0(order, total + ${version})\n}\n\n`
  const header = `import { step${imported}x0 } from '../${folder(imported)}/module${imported}'\n\n`
  return [`src/${folder(index)}/module${index}.ts`, header + repeated(functions, body)]
}

export function modules(files: number, version: number, functions = 5): Files {
  return Object.fromEntries(Array.from({ length: files }, (_, index) => moduleOf(index, version, functions)))
}

/** 50 MB, in lines of `width` bytes. */
function table(width: number, version: number): string {
  const row = (index: number): string => `${String(index * 2 + version).padStart(width - 2)},\n`
  return `[\n${repeated(50_000_000 / width, row)}0]\n`
}

function minified(version: number): string {
  return repeated(125_000, (index) => `function f${index}(a){return a+${index}*${version}};`.padEnd(40))
}

const beside = (path: string, old: string | undefined, text: string): [Files, Files] => [
  { ...before, ...(old !== undefined && { [path]: old }) },
  { ...after, [path]: text },
]

/** The files before and after. Each huge file comes with the tests' small sample change. */
export const CASES: Record<string, () => [Files, Files]> = {
  '5,000 source files': () => [modules(5000, 1), modules(5000, 2)],
  '50 MB JSON, added': () => beside('data/prices.json', undefined, table(50, 0)),
  '50 MB JSON, rewritten': () => beside('data/prices.json', table(50, 0), table(50, 1)),
  '50 MB JSON of short lines, added': () => beside('data/prices.json', undefined, table(10, 0)),
  '5 MB bundle on one line': () => beside('public/app.js', minified(1), minified(2)),
}
