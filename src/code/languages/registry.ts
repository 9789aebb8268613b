import { posix } from 'node:path'
import type { Language } from '../language.ts'
import { go } from './go.ts'
import { python } from './python.ts'
import { javascript, tsx, typescript } from './typescript.ts'

export const LANGUAGES: readonly Language[] = [typescript, tsx, javascript, python, go]

/** By the file's extension, or by its `#!` line where it has none. */
export function languageOf(path: string, text = ''): Language | undefined {
  const extension = posix.extname(path)
  if (extension) return LANGUAGES.find((language) => language.extensions.includes(extension))
  const interpreter = /^#!\s*(?:\S*\/)?(?:env\s+(?:-\S+\s+)*)?([a-z]+)/.exec(text.slice(0, 200))?.[1] ?? ''
  return LANGUAGES.find((language) => language.interpreters?.includes(interpreter))
}

export function extensionsOf(family: string): string[] {
  return LANGUAGES.filter((language) => language.family === family).flatMap((language) => language.extensions)
}
