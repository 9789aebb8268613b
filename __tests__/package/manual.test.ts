import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import GithubSlugger from 'github-slugger'
import type { Nodes } from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { parse } from 'yaml'
import { program } from '../../src/cli/program.ts'
import { settingsSchema } from '../../src/commands/settings-schema.ts'
import { built } from '../support/run.ts'
import { action, actionFaults, workflowFaults } from './workflow-lint.ts'

const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name))
const flatten = (node: Nodes): Nodes[] => [node, ...('children' in node ? node.children.flatMap(flatten) : [])]
const textOf = (node: Nodes) =>
  flatten(node)
    .map((each) => ('value' in each ? each.value : ''))
    .join('')
const pages = new Map(
  ['README.md', 'SKILL.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))].map((path) => [
    path,
    flatten(unified().use(remarkParse).use(remarkGfm).parse(readFileSync(path, 'utf8'))),
  ]),
)

function anchorsOf(path: string) {
  const slugger = new GithubSlugger()
  return pages.get(path)?.flatMap((node) => (node.type === 'heading' ? slugger.slug(textOf(node)) : []))
}

it('has an action.yml that the runner and the Marketplace take', () => {
  expect(actionFaults()).toEqual([])
  expect(action.description.length).toBeLessThanOrEqual(125)
  expect(Object.keys(action.branding)).toEqual(['icon', 'color'])
  expect(existsSync(built(action.runs.main))).toBe(true)
})

it.each(filesIn('.github/workflows'))('%s is a sound workflow', async (path) => {
  expect(await workflowFaults(readFileSync(path, 'utf8'))).toEqual([])
})

it.each([
  ['with:\n  modle: x', 'no input modle'],
  ['- { id: t, uses: ./ }\n- run: echo ${{ steps.t.outputs.url }}', 'no output url'],
  ['concurrency: ${{ gihtub.ref }}', 'gihtub'],
  ['if: startsWith(github.ref)', 'startsWith'],
])('finds the fault in %j', async (text, fault) => {
  expect((await workflowFaults(text)).join()).toContain(fault)
})

describe.each([...pages])('%s', (path, nodes) => {
  it('shows only workflows and settings that work', async () => {
    const examples = nodes.flatMap((node) => (node.type === 'code' && node.lang === 'yaml' ? node.value : []))
    const workflows = examples.filter((text) => !settingsSchema.safeParse(parse(text)).success)
    expect((await Promise.all(workflows.map(workflowFaults))).flat()).toEqual([])
  })

  it('shows only commands and flags that exist', () => {
    const code = nodes.flatMap((node) => (node.type === 'code' || node.type === 'inlineCode' ? node.value : []))
    const calls = code.flatMap((text) => [
      ...text.matchAll(/(?:^|npx |\| |\$ )(?:pr-tour|node dist\/cli\.js) ([a-z]+)(.*)/gm),
    ])
    const wrong = calls.filter(([, name, rest = '']) => {
      const flags = program.commands.find((command) => command.name() === name)?.options.map(({ long }) => long)
      return (
        !flags ||
        rest
          .replace(/[#|].*/, '')
          .match(/--[\w-]+/g)
          ?.some((flag) => flag !== '--help' && !flags.includes(flag))
      )
    })
    expect(wrong.map(([call]) => call)).toEqual([])
  })

  it('links only to files and headings that exist', () => {
    const links = nodes.flatMap((node) => (node.type === 'link' && !URL.canParse(node.url) ? node.url : []))
    const broken = links.filter((url) => {
      const [file, anchor] = url.split('#')
      const target = file ? join(dirname(path), file) : path
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target)?.includes(anchor))
    })
    expect(broken).toEqual([])
  })
})
