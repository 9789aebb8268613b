import type { SourceFile } from '../../../code/source-file.ts'
import { type Route, UNKNOWN } from '../../facts.ts'
import type { Values } from '../reading/values.ts'

export interface Framework {
  name: string
  /** The family of its language. */
  family: string
  /** Matches the text of some file of each application that uses it. */
  sign: RegExp
  /** Matches the text of a file that declares routes or holds handlers. A pull request with none is not looked into. */
  handles: RegExp
  /** How a pull request finds the unchanged files that bear on a path: each holds one of `words` and matches `text`. */
  wiring: { words: string[]; text: RegExp }
  /** The files that may configure it for the source file at `path`. */
  settingsFor?: (path: string) => string[]
  /** `files` are all those of the family. */
  read: (files: SourceFile[], values: Values) => FoundRoute[]
}

export type FoundRoute = Omit<Route, 'framework'>

export const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']

/** Each is weighed for each route, so a router has no more than this. */
export const MOST_MIDDLEWARE = 100

/** Middleware that runs for a whole application is named only where it seems to decide who may pass. */
export const ACCESS = /auth|jwt|login|permis|guard|protect|csrf|require|secur|role|admin|limit|throttl|verif/i

/** Joins the parts of a path with one slash between each two. A slash at the end of the last part is kept. */
export function joined(...parts: string[]): string {
  const path = parts
    .filter(Boolean)
    .join('/')
    .replace(/\/{2,}/g, '/')
    .replace(/…(\/?…)+/g, UNKNOWN)
  return `/${path}`.replace(/^\/+(?=…)|^\/(?=\/)/, '')
}

export function withoutLastSlash(path: string): string {
  return path.replace(/(?<=[^…])\/$/, '')
}

/** Without its arguments or its condition. */
export function nameOfGuard(guard: string): string {
  return guard.split(/[( ]/, 1)[0] ?? ''
}

export function decidesAccess(guard: string): boolean {
  return ACCESS.test(nameOfGuard(guard))
}
