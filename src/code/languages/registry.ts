import { posix } from 'node:path'
import type { Language } from '../language.ts'
import { bash } from './bash.ts'
import { cSharp } from './c-sharp.ts'
import { c, cpp } from './c.ts'
import { elixir } from './elixir.ts'
import { go } from './go.ts'
import { java } from './java.ts'
import { kotlin } from './kotlin.ts'
import { php } from './php.ts'
import { python } from './python.ts'
import { ruby } from './ruby.ts'
import { rust } from './rust.ts'
import { javascript, tsx, typescript } from './typescript.ts'

export const LANGUAGES: readonly Language[] = [
  typescript,
  tsx,
  javascript,
  python,
  go,
  rust,
  java,
  kotlin,
  cSharp,
  c,
  cpp,
  ruby,
  php,
  elixir,
  bash,
]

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
