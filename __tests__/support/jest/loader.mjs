// Node's module hooks, for the tests.
import { readFileSync } from 'node:fs'
import { transformSync } from '@swc/core'

const TESTS = new URL('../..', import.meta.url).href

/** A helper sets hooks and keeps state for one test file, so it takes that file's query, and is loaded anew. */
export async function resolve(specifier, context, next) {
  const found = await next(specifier, context)
  const isHelper = found.url.startsWith(TESTS) && context.parentURL?.startsWith(TESTS)
  return isHelper ? { ...found, url: found.url + new URL(context.parentURL).search } : found
}

export function load(url, context, next) {
  const file = new URL(url)
  // GitHub's workflow parser imports JSON without saying so.
  if (file.pathname.endsWith('.json')) return next(url, { ...context, importAttributes: { type: 'json' } })
  if (!file.pathname.endsWith('.ts')) return next(url, context)
  const { code } = transformSync(readFileSync(file, 'utf8'), {
    filename: url.replace(file.search, ''),
    swcrc: false,
    sourceMaps: 'inline',
    inlineSourcesContent: false,
    jsc: { target: 'es2023', parser: { syntax: 'typescript' }, experimental: { keepImportAttributes: true } },
  })
  return { format: 'module', source: code, shortCircuit: true }
}
