import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { renderAsGitHub } from '../support/render.ts'
import { scratchFolder } from '../support/repo.ts'
import { brokenLinksIn, codeOf, filesIn, plain, repoWith, SECRET, SHOP, write } from './support.ts'

const IDS = ['start-shop', 'requests-orders', 'requests-users', 'shared-rows', 'fax', 'aside-examples']
const ORDERS = 'sections/walkthrough-section-requests-orders.md'
const USERS = 'sections/walkthrough-section-requests-users.md'

const shop = repoWith(SHOP)
let first: Awaited<ReturnType<typeof write>>
beforeAll(async () => {
  first = await write(shop)
})

describe('a first run', () => {
  it('writes the files of each phase, with no broken link and no secret', () => {
    expect(Object.keys(first.files).sort()).toEqual(
      [
        '.state.json',
        'coverage-plan.md',
        'entry-points.md',
        'open-questions.md',
        'unified-walkthrough.md',
        ...IDS.flatMap((id) => [`sections/walkthrough-section-${id}.md`, `validation/validation-report-${id}.md`]),
      ].sort(),
    )
    expect(brokenLinksIn(first.folder)).toEqual([])
    expect(JSON.stringify(first.files)).not.toContain(SECRET.slice(0, 12))
    expect(first.said).toEqual(['6 sections cover 8 of 10 source files: 6 written, 0 unchanged, 0 gaps.'])
    for (const id of IDS) expect(first.files[`validation/validation-report-${id}.md`]).toContain('**Passed.**')
  })

  it('gives each source file to the entry point that reaches it, or says why not', () => {
    const rows = plain(first.files['coverage-plan.md']).match(/^## .*|^\| `.*/gm)
    expect(rows).toEqual([
      '## How `shop` starts',
      '| `src/main.ts` | A program starts in it |',
      '## Requests to `/orders`',
      '| `src/orders/routes.ts` | It handles requests |',
      '| `src/orders/place.ts` | `routes.ts` uses it |',
      '| `src/orders/payment.ts` | `place.ts` uses it |',
      '## Requests to `/users`',
      '| `src/users/routes.ts` | It handles requests |',
      '## Shared: `rows.ts`',
      '| `src/store/rows.ts` | `place.ts` uses it, and 2 groups of entry points reach it |',
      '## On its own: `fax.ts`',
      '| `src/legacy/fax.ts` | No entry point was found to reach it |',
      '## Beside the product: `examples/`',
      '| `examples/buy.ts` | It is an example, a benchmark, a script or a tool |',
      '## Not covered',
      '| `src/empty.ts` | It is empty |',
      '| `src/page.vue` | pr-tour has no grammar for `.vue` files |',
    ])
    expect(plain(first.files['open-questions.md'])).toMatch(
      /Not covered[^]*src\/page\.vue[^]*Who uses these[^]*src\/legacy\/fax\.ts/,
    )
  })

  it('explains a request in the order that it runs, in its authors’ words', () => {
    const text = plain(first.files[ORDERS])
    expect(text.match(/^ *\d\. `\w+`, at .*/gm)).toEqual([
      '1. `placeOrder`, at line 7: “Turns a cart into a paid order.”',
      '   1. `holdStock`, at line 9: “Sets the books aside.”',
      '   2. `charge`, at line 10: “Takes the money.”',
      '   3. `insert`, at line 12 (see Shared: `rows.ts`): “Adds a row to a table.”',
    ])
    expect(text).toContain('“The stock is held first, so that nobody pays for a book that is gone.”')
    expect(text).toContain('  const receipt = await charge(cart.total)\n')
    expect(text).toMatch(/## What can go wrong\n\n- `placeOrder` fails with `RangeError` when .*`The cart is empty`/)
  })
})

describe('a later run', () => {
  it('redoes only the sections whose files changed, and gives the bytes that a first run would', async () => {
    const repo = repoWith(SHOP)
    const { folder } = await write(repo)
    const written = statSync(join(folder, ORDERS)).ino
    repo.commit()
    expect(await write(repo)).toMatchObject({ kept: 6, files: first.files })

    repo.commit({ 'src/users/routes.ts': `\n${SHOP['src/users/routes.ts']}`, 'src/legacy/fax.ts': null })
    const later = await write(repo)
    expect(later.said[0]).toMatch(/5 sections cover 7 of 9 source files: [23] written/)
    expect(statSync(join(folder, ORDERS)).ino).toBe(written)
    expect(later.files).toEqual((await write(repo, { folder: join(scratchFolder(), 'walkthrough') })).files)
  })

  it('moves the links of a kept section to the new commit', async () => {
    const repo = repoWith(SHOP)
    const options = { links: { repoUrl: 'https://github.com/acme/shop' }, folder: scratchFolder() }
    await write(repo, options)
    const commit = repo.commit({ 'NOTES.md': 'Notes\n' })
    const { kept, files } = await write(repo, options)
    expect(kept).toBe(6)
    expect(new Set(JSON.stringify(files).match(/blob\/\w+/g))).toEqual(new Set([`blob/${commit}`]))
  })

  it('resumes a run that was cut short', async () => {
    const folder = join(scratchFolder(), 'walkthrough')
    const progress = (task: string) => {
      if (task.includes('sections')) throw new Error('Stopped')
    }
    await expect(write(shop, { folder, progress })).rejects.toThrow('Stopped')
    expect(filesIn(folder)).not.toHaveProperty(['unified-walkthrough.md'])
    expect(await write(shop, { folder })).toMatchObject({ kept: 4, files: first.files })
  })

  it('corrects a section that was edited, and says so in its report', async () => {
    const { folder } = await write(shop, { folder: scratchFolder() })
    const planted = first.files[ORDERS]
      ?.replace('charge(cart.total)', 'charge(0)')
      .replace('\n\n', '\n\n<script>1</script>\n\n')
    writeFileSync(join(folder, ORDERS), planted ?? '')
    const { files } = await write(shop, { folder })
    expect(files['unified-walkthrough.md']).toBe(first.files['unified-walkthrough.md'])
    expect(files['validation/validation-report-requests-orders.md']).toContain('Passed after 2 corrections.')
  })

  it.each([
    ['of another version', (text: string) => text.replace(/"version": \d+/, '"version": 999')],
    ['that is cut off', (text: string) => text.slice(0, 200)],
    ['that cites files outside', (text: string) => text.replaceAll('"cites": [', '"cites": ["../x", "/y",')],
  ])('starts afresh from a state %s', async (_, damage) => {
    const { folder } = await write(shop, { folder: scratchFolder() })
    writeFileSync(join(folder, '.state.json'), damage(first.files['.state.json'] ?? ''))
    expect(await write(shop, { folder })).toMatchObject({ kept: 0, files: first.files })
  })
})

it('records a section that fails as a gap, finishes the others, and tries it again', async () => {
  const repo = repoWith(SHOP)
  const codebase = await codeOf(repo)
  const parse = codebase.parse.bind(codebase)
  codebase.parse = (paths) =>
    paths.join() === 'src/legacy/fax.ts' ? Promise.reject(new Error('The disk failed')) : parse(paths)
  const { gaps, said, files, folder } = await write(repo)
  codebase.parse = parse
  expect([gaps, said[0]]).toEqual([1, 'warning: The section "On its own: fax.ts" is a gap: The disk failed.'])
  expect(plain(files['open-questions.md'])).toContain('- On its own: `fax.ts`: The disk failed.')
  expect(files[USERS]).toBe(first.files[USERS])
  expect(brokenLinksIn(folder)).toEqual([])
  expect(await write(repo)).toMatchObject({ gaps: 0, kept: 5, files: first.files })
})

describe('files that are not its own', () => {
  it('stop it before it writes anything', async () => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'open-questions.md'), 'Mine\n')
    await expect(write(shop, { folder })).rejects.toThrow(/open-questions\.md is not as pr-tour wrote it: move it/)
    expect(filesIn(folder)).toEqual({ 'open-questions.md': 'Mine\n' })
  })

  it('include a section that someone has added to, and a link in the place of a folder', async () => {
    const { folder } = await write(shop, { folder: scratchFolder() })
    appendFileSync(join(folder, USERS), 'My note\n')
    await expect(write(shop, { folder })).rejects.toThrow('is not as pr-tour wrote it')
    expect(readFileSync(join(folder, USERS), 'utf8')).toContain('My note')

    const [linked, elsewhere] = [scratchFolder(), scratchFolder()]
    symlinkSync(elsewhere, join(linked, 'sections'), 'junction')
    await expect(write(shop, { folder: linked })).rejects.toThrow('sections is not a plain folder')
    expect(filesIn(elsewhere)).toEqual({})
  })

  it('include one in the place of a folder above it', async () => {
    const file = join(scratchFolder(), 'notes')
    writeFileSync(file, 'Mine\n')
    await expect(write(shop, { folder: join(file, 'a/b') })).rejects.toThrow('could not be written')
    expect(readFileSync(file, 'utf8')).toBe('Mine\n')
  })

  it('are not cleared away with its own', async () => {
    const folder = scratchFolder()
    mkdirSync(join(folder, 'sections'))
    const mine = join(folder, 'sections/walkthrough-section-mine.md')
    writeFileSync(mine, 'Mine\n')
    await write(shop, { folder })
    expect(existsSync(mine)).toBe(true)
  })
})

it('tells a handler of two methods once, with the condition of its call, and migrations apart', async () => {
  const { files } = await write(
    repoWith({
      'app.py': `from flask import Flask, request
app = Flask(__name__)

@app.route("/<team>/invite", methods=["GET", "POST"])
def invite(team):
    if request.method == "POST":
        send_invitation(team)
    return render("invite.html")

@app.get("/health")
def health():
    return "ok"

def send_invitation(team):
    message = compose(team)
    mailer.send(message)
    audit.write(message)
`,
      'migrations/first.py': 'def upgrade():\n    op.create_table("team")\n',
    }),
  )
  const text = plain(files['unified-walkthrough.md'])
  expect(text).toContain(
    '| `GET, POST /<team>/invite` | `invite` | calls `send_invitation` (when `request.method == "POST"`)',
  )
  expect(text).toMatch(
    /## Migrations: `migrations\/`\n\nThese files change the schema.*\n\n### The part that each file plays/,
  )
})

it('keeps what the repository says as text', async () => {
  const repo = repoWith({
    'README.md': '# <img src=x> Shop\n\nShop is a [tool](https://evil.example) for @everyone.\n',
    'src/a (b)|[c]#1.ts': `/** Pings @octocat about <script>alert(1)</script> and ![x](https://evil.example/x.png) in #12. */
export function ping(host) {
  const fence = \`
\\\`\\\`\\\`
# Heading <img src=y>\`
  if (!host) throw new Error('<b>no</b> | [host](https://evil.example) \u202E')
  return send(host, fence)
}
`,
  })
  const { files, folder, gaps } = await write(repo)
  const html = Object.entries(files)
    .flatMap(([name, text]) => (name.endsWith('.md') ? renderAsGitHub(text) : []))
    .join('')
  expect(gaps).toBe(0)
  expect(html).toContain('octocat')
  expect(html).not.toMatch(/<img|<script|<b>|href="http|\u202E|<h1>Heading/)
  expect(html.replace(/<code[^]*?<\/code>/g, '')).not.toMatch(/@\w|#12/)
  expect(brokenLinksIn(folder)).toEqual([])
  expect(JSON.stringify(files)).not.toContain('Passed after')
})

it('takes a folder that the program imports for the product, whatever its name', async () => {
  const { files } = await write(
    repoWith({
      'Cargo.toml': '[package]\nname = "timer"\n',
      'src/main.rs': 'use benchmark::runner::measure;\nmod benchmark;\nfn main() {\n    measure();\n}\n',
      'src/benchmark/mod.rs': 'pub mod runner;\n',
      'src/benchmark/runner.rs': 'pub fn measure() {}\n',
    }),
  )
  expect(files['coverage-plan.md']).toContain('src/benchmark/runner.rs')
  expect(Object.keys(files).filter((name) => name.includes('aside'))).toEqual([])
})
