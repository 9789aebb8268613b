import { paginate } from '../../src/handbook/assemble/paginate.ts'
import { brokenLinksIn, plain, repoWith, write } from './support.ts'

const range = (length: number) => Array.from({ length }, (_, index) => index)
const PADDING = `  // ${'words '.repeat(150)}\n`.repeat(10)
const worker = (name: string) => `/** Does the work of ${name}. */
export function ${name}(job) {
  const loaded = store.fetch(job.id)
${'  loaded.apply(job.next())\n'.repeat(14)}${PADDING}  return store.save(loaded)
}
`
const STAGES = range(20).map((index) => `stage${index}`)

const repo = repoWith({
  'src/main.ts': `${[...STAGES, 'huge'].map((name) => `import { ${name} } from './${name}'\n`).join('')}
export function main(job) {
${[...STAGES, 'huge'].map((name) => `  ${name}(job)\n`).join('')}}
main()
`,
  ...Object.fromEntries(STAGES.map((name) => [`src/${name}.ts`, worker(name)])),
  'src/huge.ts': ['huge', ...range(19).map((index) => `part${index}`)].map(worker).join('\n'),
})

it('splits a section over 50,000 tokens, one long file too, and a walkthrough over 25,000 characters', async () => {
  const { files, folder, start, covered } = await write(repo)
  const plan = plain(files['coverage-plan.md'])
  const tokens = [...plan.matchAll(/about ([\d,]+) tokens/g)].map(([, digits = '']) => Number(digits.replace(',', '')))
  expect(covered).toBe(22)
  expect(tokens.length).toBeGreaterThan(3)
  expect(Math.max(...tokens)).toBeLessThanOrEqual(50_000)
  expect(plan.match(/^\| `src\/stage/gm)).toHaveLength(20)
  expect(plan.match(/(?<=`src\/huge\.ts:)[\d-]+/g)).toEqual(['1-330', '331-599'])

  const parts = Object.keys(files).filter((name) => name.startsWith('unified'))
  expect(start).toMatch(/unified.index\.md$/)
  expect(parts.slice(0, 3)).toEqual(['unified/index.md', 'unified/part-01.md', 'unified/part-02.md'])
  for (const name of parts) expect(files[name]?.length).toBeLessThan(25_000)
  expect(brokenLinksIn(folder)).toEqual([])

  const single = await write(repo, { singleFile: true })
  const whole = single.files['unified-walkthrough.md'] ?? ''
  const headings = (text: string) => plain(text).match(/^#+ .*/gm)
  expect(Object.keys(single.files).filter((name) => name.startsWith('unified'))).toEqual(['unified-walkthrough.md'])
  expect(headings(whole)).toEqual(headings(parts.map((name) => files[name]).join('\n')))
  expect(brokenLinksIn(folder)).toEqual([])
})

it('cuts a long table between its rows, and repeats its head', () => {
  const table = ['| A |', '| - |', ...range(30).map((index) => `| ${index} |`)].join('\n')
  const texts = paginate([{ text: table, seam: 0 }], 100)
    .flat()
    .map(({ text }) => text)
  expect(texts.every((text) => text.startsWith('| A |\n| - |\n') && text.length <= 50)).toBe(true)
  expect(texts.join('').match(/\d+/g)).toEqual(range(30).map(String))
})
