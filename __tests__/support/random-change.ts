import fc from 'fast-check'
import { execFileSync } from 'node:child_process'
import { SAMPLES } from '../code/samples.ts'
import { HOSTILE } from '../formats/tours.ts'
import type { TestRepo } from './repo.ts'

interface Entry {
  mode: string
  text: string
}
export type Tree = Map<string, Entry>

/** A hunk of each kind of supporting file, with a place for a stranger's text. */
const supporting = (text: string) => ({
  'README.md': `# Shop\n\n## ${text}\n\nIt sells things.\n`,
  'CHANGELOG.md': `# Changes\n\n- Carts hold ${text} at last\n- Bins are emptied daily\n`,
  'package.json': `${JSON.stringify({ dependencies: { [text]: '1.0.0', zod: text } }, undefined, 2)}\n`,
  'config/app.yml': `port: 80\nnames:\n  ${JSON.stringify(text)}: ${JSON.stringify(text)}\n`,
  '.github/workflows/ci.yml': `on: push\njobs:\n  check:\n    steps:\n      - uses: ${JSON.stringify(text)}\n`,
  'migrations/1.sql': `CREATE TABLE "${text}" (id integer);\nALTER TABLE bins DROP COLUMN lid;\n`,
  'page.html': `<h1>Shop</h1>\n<p>${text}</p>\n`,
})

const hostileText = fc.array(fc.constantFrom(...HOSTILE), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''))

const step = fc.record({
  kind: fc.constantFrom(
    ...(['drop line', 'copy line', 'move lines', 'indent', 'rename word', 'change number', 'add text'] as const),
    ...(['quote', 'delete', 'move', 'copy', 'crlf', 'cut short', 'empty', 'binary', 'mode'] as const),
  ),
  file: fc.nat(),
  from: fc.nat(),
  to: fc.nat(),
  text: hostileText,
})
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never

/** Two trees of real code in one or two languages, each damaged in its own ways, and what a stranger says of them. */
export const randomChange = fc
  .record({
    samples: fc.shuffledSubarray(SAMPLES, { minLength: 1, maxLength: 2 }),
    before: fc.array(step, { maxLength: 4 }),
    after: fc.array(step, { minLength: 1, maxLength: 20, size: 'max' }),
    texts: fc.tuple(hostileText, hostileText),
  })
  .map(({ samples, before, after, texts: [first, second] }) => {
    const code = samples.flatMap(({ files, tests }) => Object.entries({ ...files, [tests.path]: tests.text }))
    const entries = [...code, ...Object.entries(supporting(first))]
    const old = before.reduce(applied, new Map(entries.map(([path, text]) => [path, { mode: '100644', text }])))
    return { old, new: after.reduce(applied, old), words: `Hold ${second} back, because ${first} was late.` }
  })

function applied(tree: Tree, { kind, file, from, to, text: stray }: Step): Tree {
  const [path, { mode, text }] = [...tree][file % tree.size]!
  const result = new Map(tree)
  const write = (changed: string) => result.set(path, { mode, text: changed })
  const lines = text.split('\n')
  const [source, target] = [from % lines.length, to % lines.length]
  const words = text.match(/\b[a-z]\w{2,}/gi) ?? ['none']
  const word = new RegExp(`\\b${words[from % words.length]}\\b`, 'g')
  const renamed = path.replace(/(?=\.\w+$)/, () => `-${Buffer.from(stray).toString().replace(/[/\0]/g, '')}`)

  if (kind === 'delete' || kind === 'move') result.delete(path)
  switch (kind) {
    case 'delete':
      return result.size > 0 ? result : tree
    case 'move':
    case 'copy':
      return result.set(renamed, { mode, text })
    case 'mode':
      return result.set(path, { mode: from % 2 ? '100755' : '120000', text })
    case 'rename word':
      return new Map([...tree].map(([each, entry]) => [each, { ...entry, text: entry.text.replace(word, '$&Now') }]))
    case 'drop line':
      return write(lines.toSpliced(source, 1).join('\n'))
    case 'copy line':
      return write(lines.toSpliced(target, 0, lines[source]!).join('\n'))
    case 'move lines':
      return write(
        lines
          .toSpliced(source, 4)
          .toSpliced(target, 0, ...lines.slice(source, source + 4))
          .join('\n'),
      )
    case 'indent':
      return write(lines.with(source, `  ${lines[source]}`).join('\n'))
    case 'add text':
      return write(lines.toSpliced(target, 0, stray).join('\n'))
    case 'change number':
      return write(text.replace(/\b\d\b/g, String(to % 100)))
    case 'quote':
      return write(text.replace(/'[\w ]+'|"[\w ]+"/g, () => JSON.stringify(stray)))
    case 'crlf':
      return write(lines.join('\r\n'))
    case 'cut short':
      return write(text.slice(0, from % (text.length + 1)))
    case 'empty':
      return write('')
    case 'binary':
      return write(`\0${text}`)
  }
}

/** Commits both trees in one call to git, with no work tree to limit their names. */
export function commitTrees(repo: TestRepo, trees: Tree[], message: string) {
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`
  const quoted = (path: string) =>
    [...Buffer.from(path)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')
  const commits = trees.flatMap((tree, index) => [
    `commit refs/heads/main\nmark :${index + 1}\ncommitter Test <test@example.com> 0 +0000\n`,
    `${data(message.replaceAll('\0', ''))}deleteall\n`,
    ...[...tree].map(([path, { mode, text }]) => `M ${mode} inline "${quoted(path)}"\n${data(text)}`),
    `\nget-mark :${index + 1}\n`,
  ])
  const options = { cwd: repo.dir, input: commits.join(''), encoding: 'utf8' } as const
  return execFileSync('git', ['fast-import', '--quiet', '--force'], options).trim().split('\n')
}
