import { folderOf } from '../../../../base/paths.ts'
import type { Definition } from '../../../../code/catalog.ts'
import type { SourceFile } from '../../../../code/source-file.ts'
import type { Ground } from '../ground.ts'
import { functionsOf } from '../search.ts'

const MOUNTS = /\b(?:createRoot|hydrateRoot|ReactDOM\.render)\(/
/** With fewer forms among its views, an application is about something else, such as a canvas. */
const LEAST_SHARE_OF_FORMS = 0.04

/** Whether the project is a user interface: its first entry point mounts one, or a framework does so for it. */
export function isOnScreen({ codebase, project, entries: [first] }: Ground): boolean {
  if (!first) return project.stack.some(({ kind }) => kind === 'interface')
  return first.kind === 'main' && MOUNTS.test(codebase.workspace.file(first.site.path)?.root.source.text ?? '')
}

/** The components that hold a form, in the package of the first entry point. None where forms are rare. */
export function formsIn({ files, project, entries: [first] }: Ground): Definition[] {
  const homes = project.manifests
    .map(({ path }) => `${folderOf(path)}/`)
    .filter((home) => first?.site.path.startsWith(home))
  const views = files.filter((file) => isView(file) && homes.every((home) => file.path.startsWith(home)))
  const forms = functionsOf(views).filter((definition) => {
    const text = definition.symbol.body?.text ?? ''
    return (
      isComponent(definition) && /<[fF]orm[\s>]/.test(text) && /\bon(?:Submit=|Click=\{[\w.]{0,40}[sS]ubmit)/.test(text)
    )
  })
  return forms.length < LEAST_SHARE_OF_FORMS * views.length ? [] : forms
}

export function isComponent({ symbol, file }: Definition): boolean {
  return isView(file) && /^\p{Lu}\w*(?:\.render)?$/u.test(symbol.name)
}

function isView({ path, root }: SourceFile): boolean {
  return /\.[jt]sx$/.test(path) || (path.endsWith('.js') && /\bfrom ['"]react['"]/.test(root.source.text))
}
