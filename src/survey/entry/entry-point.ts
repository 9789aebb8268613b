import type { Definition } from '../../code/catalog.ts'
import type { Route, Site } from '../facts.ts'

export interface EntryPoint {
  /** `main` is where a process starts: a function, or top-level code. `export` is what a library offers. `job` takes in listeners, which `listenerMarkOf` tells apart. */
  kind: 'main' | 'command' | 'route' | 'job' | 'export'
  /** Plain text: a program's or a command's name, `GET /users`, or a symbol's name. */
  label: string
  site: Site
  /** Absent for top-level code, and for a route whose handler was not found. An export may be a type. */
  definition?: Definition
  route?: Route
  /** Set for one in an example, a benchmark, a script or the docs. */
  isAside?: true
}

export function entryPointAt(
  kind: EntryPoint['kind'],
  definition: Definition,
  label = definition.symbol.name,
): EntryPoint {
  return { kind, label, site: { path: definition.file.path, line: definition.symbol.start }, definition }
}
