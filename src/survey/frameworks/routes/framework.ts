import type { SourceFile } from '../../../code/source-file.ts'
import { type Route, UNKNOWN } from '../../facts.ts'
import type { Values } from '../reading/values.ts'

export interface Framework {
  name: string
  /** The family of its language. */
  family: string
  /** Matches the text or the path of some file of each application that uses it. */
  sign: RegExp
  /** `files` are all those of the family. */
  read: (files: SourceFile[], values: Values) => FoundRoute[]
}

export type FoundRoute = Omit<Route, 'framework'>

export const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']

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
