import type { Prose } from '../base/prose.ts'
import type { Import } from '../code/language.ts'
import type { Site } from '../survey/facts.ts'

export const FOLDER = '.scratch'
/** Within `FOLDER`: builds, caches and passing files. */
export const WORK = '.work'
/** The stem of the script that takes several modules through one workflow. */
export const COMPOSE = '99-compose'

/** A few lines that use the project's code and print what comes of it. */
export interface Example {
  title: string
  origin: 'test' | 'docs' | 'types' | 'exports' | 'model'
  /** Where it was taken from. */
  at?: Site
  lines: string[]
  /** As a script in `FOLDER` writes them. */
  imports: Import[]
}

export interface Script {
  /** Such as `01-cart.py`. */
  name: string
  /** The paths of the key modules that it is about. */
  modules: string[]
  header: [label: string, text: Prose][]
  /** All that follows the header. */
  body: string
  examples: Pick<Example, 'title' | 'origin' | 'at'>[]
  /** Run at the top of the work tree. */
  command: string[]
  /** What the script itself starts, where it drives a toolchain. */
  starts?: string[][]
  /** The files beside it that it needs, by name. */
  kit: Record<string, string>
}

/** A script that waits for its name, which its place among the others decides. */
export type Write = (stem: string) => Script

/** An example's title with its source, as a script prints it. */
export function captionOf({ title, at }: Pick<Example, 'title' | 'at'>): string {
  return at ? `${title} (${at.path}:${at.line})` : title
}

/** The script's name with no extension. */
export function stemOfScript({ name }: Script): string {
  return name.replace(/\.\w+$/, '')
}

export function isCompose(script: Script): boolean {
  return stemOfScript(script) === COMPOSE
}
