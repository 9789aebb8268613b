import { compareText } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import type { Definition } from '../code/catalog.ts'

/** Stands for a part of a route's path that the code does not show, such as a prefix from the settings. */
export const UNKNOWN = '…'

/** Where a fact is written. */
export interface Site {
  path: string
  line: number
}

export function compareSites(a: Site, b: Site): number {
  return compareText(a.path, b.path) || a.line - b.line
}

export interface Route extends Site {
  /** In capitals, or `ANY`. */
  method: string
  /** With the prefixes of whatever mounts it. It holds `UNKNOWN` wherever a part is not sure. */
  url: string
  /** Middleware, decorators and filters that run before the handler, as the code names them. */
  guards: string[]
  /** The function, or else the class, that answers. */
  handler?: Definition
  framework: string
}

/** A table, as a schema or a model declares it. */
export interface Entity extends Site {
  name: string
  /** Where a model names its table. */
  table?: string
  columns: Column[]
  relations: Relation[]
}

export interface Column {
  name: string
  type: string
  key?: 'primary' | 'foreign' | 'unique'
}

export interface Relation {
  /** An entity's `name`. */
  to: string
  name: string
  /** It reads from this entity to that one. */
  cardinality: 'one-to-one' | 'one-to-many' | 'many-to-one' | 'many-to-many'
  /** True only where the declaration was read to say so. */
  isRequired?: boolean
}

/** What a handler takes from a request. */
export interface RequestType extends Site {
  name: string
  fields: RequestField[]
}

export interface RequestField {
  name: string
  type?: string
  rules: string[]
}

/** Something that a class or a handler is given, and does not make. */
export interface Injection extends Site {
  owner: string
  name: string
  type?: string
  /** Set where it is only given to a constructor beside such things, and may be plain data. */
  isCompanion?: boolean
}

export interface EnvironmentRead extends Site {
  name: string
  /** The value that stands in where it is unset, or `HIDDEN` where that looks like a secret. */
  fallback?: string
}

export interface Failure extends Site {
  /** The error's type or the function that makes it. */
  error: string
  message?: string
  /** Such as "when `cart` is empty". */
  when?: Prose
  /** Set where it only hands on an error that something else made. */
  isPassedOn?: boolean
  /** Set where it is thrown inside a `try` of the same function that surely catches it. */
  isCaught?: boolean
  /** The HTTP status that a thrown error is given. */
  status?: string
}

export interface SideEffect extends Site {
  kind: 'database' | 'network' | 'file' | 'process' | 'event' | 'log' | 'state'
  /** The call or the assignment, as written. */
  text: string
}

export function routeLabel({ method, url }: Pick<Route, 'method' | 'url'>): string {
  return `${method} ${url}`
}
