import { groupBy, only, unique } from '../../base/collections.ts'
import { linesOf, type Side, SIDES } from '../../repository/diff.ts'
import type { ChangedFile } from '../changed-file.ts'

export interface VersionChange {
  name: string
  from: string
  to: string
  /** On the new side. */
  line: number
}

const LONGEST_LINE = 300
const VERSION = String.raw`[~^>=v ]*\d+(?:\.[\w.+-]*)?`
/** A version on a line of its own, which belongs to the package named on the line above. */
const OWN_LINE = new RegExp(String.raw`^\s*(?:"?version"?\s*[:= ]\s*"|<version>)(${VERSION})["<]`)
const NAME_ABOVE = [
  /^name = "(.+)"$/,
  /^\s*"(?:.*node_modules\/)?([^"]+)": \{$/,
  /^\s*"name": "(.+)",$/,
  /^"?(@?[^@"]+)@.*:$/,
  /<artifactId>(.+)</,
]
/** A package and its version on one line. */
const SAME_LINE = [
  String.raw`^\s*"([^"]+)": "(${VERSION})"`,
  String.raw`^([\w-]+) = (?:\{ version = )?"(${VERSION})"`,
  String.raw`^(?:require)?\s+(\S+\/\S+) (v\d\S*)(?: \/\/.*)?$`,
  String.raw`^\s*"?([\w.-]+)(?:==|>=)(\d[\w.]*)`,
  String.raw`^ {4}([\w-]+) \((\d[\w.]*)\)`,
  String.raw`Include="([^"]+)" Version="(${VERSION})"`,
  String.raw`uses: ([^@\s]+)@(?:[0-9a-f]{40} +# *)?(v?\d[\d.]*)\s*$`,
].map((source) => new RegExp(source))

/** The packages whose version an edit replaces, in a manifest, a lock file or a workflow. */
export function versionChanges(file: ChangedFile): VersionChange[] {
  const texts = { old: linesOf(file.text.old ?? ''), new: linesOf(file.text.new ?? '') }
  const changes = file.edits.flatMap((edit) => {
    const [olds, news] = SIDES.map((side: Side) =>
      groupBy(
        edit[side].lines.flatMap((text, index) => pinAt(text, texts[side], edit[side].start + index) ?? []),
        ({ name }) => name,
      ),
    )
    return [...(news ?? [])].flatMap(([name, pins]) => {
      const [from, to] = [only(olds?.get(name) ?? []), only(pins)]
      return from && to && from.version !== to.version
        ? { name, from: from.version, to: to.version, line: to.line }
        : []
    })
  })
  return unique(changes, ({ name, from, to }) => `${name} ${from} ${to}`)
}

function pinAt(
  text: string,
  lines: string[],
  line: number,
): { name: string; version: string; line: number } | undefined {
  const above = lines[line - 2] ?? ''
  if (Math.max(text.length, above.length) > LONGEST_LINE) return undefined
  const own = OWN_LINE.exec(text)?.[1]
  if (own)
    return {
      name: NAME_ABOVE.map((pattern) => pattern.exec(above)?.[1]).find(Boolean) ?? 'version',
      version: own,
      line,
    }
  const [, name, version] = SAME_LINE.map((pattern) => pattern.exec(text)).find(Boolean) ?? []
  return name && version ? { name, version, line } : undefined
}
