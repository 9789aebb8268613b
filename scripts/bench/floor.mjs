// The least that a tour could cost: run `git diff`, load the grammars, and parse both sides of each changed source file.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { extname } from 'node:path'
import { Language, Parser } from 'web-tree-sitter'

const [repo, base, head, grammarsByExtension] = process.argv.slice(2)
const grammars = JSON.parse(grammarsByExtension)
const git = (args, input) => execFileSync('git', ['-C', repo, ...args], { input, maxBuffer: 2 ** 30 })

const patch = git(['diff', '-M', '--raw', '-p', '--no-abbrev', base, head]).toString()
const blobs = [...patch.matchAll(/^:\d+ \d+ (\w+) (\w+) .*\t(.*)$/gm)].flatMap(([, old, now, path]) =>
  [old, now].flatMap((id) =>
    grammars[extname(path)] && !/^0+$/.test(id) ? { id, wasm: grammars[extname(path)] } : [],
  ),
)
if (blobs.length > 0) {
  const contents = git(['cat-file', '--batch'], blobs.map(({ id }) => `${id}\n`).join(''))
  await Parser.init()
  const parsers = new Map()
  let position = 0
  for (const { wasm } of blobs) {
    const start = contents.indexOf('\n', position) + 1
    position = start + Number(contents.toString('utf8', position, start).split(' ')[2]) + 1
    if (!parsers.has(wasm)) parsers.set(wasm, new Parser().setLanguage(await Language.load(readFileSync(wasm))))
    parsers.get(wasm).parse(contents.toString('utf8', start, position - 1))
  }
}
// Node would otherwise wait for the compiler's background work.
process.exit(0)
