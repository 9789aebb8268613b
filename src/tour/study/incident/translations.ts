import { maxBy, unique } from '../../../base/collections.ts'
import { escapePattern } from '../../../base/patterns.ts'
import { textOf } from '../../../repository/repository.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { fitOfText, type Wording } from './messages.ts'

const EXTENSIONS = ['.json', '.yml', '.yaml', '.properties', '.toml', '.ini']
const ENTRY = /^\s{0,40}["']?([\w.-]{4,120})["']? ?[:=] ?(\S.{3,600})$/
const MOST = { files: 80, keys: 5, uses: 20 }

/** Where the code asks for a message by the key under which a file of translations or settings keeps it. */
export async function keyedWordings(codebase: Codebase, message: string): Promise<Wording[]> {
  const { repository, commit } = codebase
  const probe = maxBy(message.match(/\p{L}{4,}/gu)?.slice(0, 6) ?? [], ({ length }) => length)
  if (probe === undefined) return []
  const hits = await repository.search(commit, [probe], EXTENSIONS)
  const contents = await repository.read(commit, hits.filter((path) => codebase.roleOf(path)).slice(0, MOST.files))
  const entries = [...contents.values()]
    .flatMap((content) => textOf(content)?.split('\n') ?? [])
    .flatMap((line) => {
      const [, key, value = ''] = (line.includes(probe) && ENTRY.exec(line.trimEnd())) || []
      const fit = key === undefined ? undefined : fitOfText(value.replace(/,$/, ''), message)
      return key && fit ? { key, fit } : []
    })
  const files = await codebase.sources()
  return unique(entries, ({ key }) => key)
    .slice(0, MOST.keys)
    .flatMap(({ key, fit }) => {
      const use = new RegExp(`["'.]${escapePattern(key)}["']`, 'g')
      const uses = files.flatMap((file) =>
        [...file.root.source.text.matchAll(use)].map(({ index }) => ({
          file,
          node: file.root.leafAt(index + 1),
          ...fit,
        })),
      )
      // A key that is a common word is in many strings that do not mean it.
      return uses.length > MOST.uses ? [] : uses.filter(({ node }) => !node.isComment)
    })
}
