import { CodeLinks } from '../../src/handbook/links.ts'
import { validate } from '../../src/handbook/validate/validate.ts'
import { codeOf, repoWith, SHOP } from './support.ts'

const PLACE = '../../src/orders/place.ts'
const HOLD = `[\`holdStock\`](${PLACE}#L17-L24), at [line 9](${PLACE}#L9): “Sets the books aside.”`
const CHARGE = `[\`charge\`](../../src/orders/payment.ts#L2-L8), at [line 10](${PLACE}#L10)`
const TRUE = `# Orders

[\`placeOrder\`](${PLACE}#L5-L14) is in [\`src/orders/place.ts\`](${PLACE}), and takes a \`cart\`.

1. ${HOLD}
2. ${CHARGE}

[\`src/orders/place.ts:6-8\`](${PLACE}#L6-L8)

\`\`\`typescript
if (cart.items.length === 0) {
  throw new RangeError('The cart is empty')
}
\`\`\`

It fails at [line 7](${PLACE}#L7). See [Users](walkthrough-section-users.md).
`

const repo = repoWith({
  ...SHOP,
  'src/notify.ts': 'export function notify(channel) {\n  channel.send()\n}\n',
  'src/list.ts': '/** Lists the {@link Mail}s. */\nexport function list() {}\n',
  'src/mail.ts': 'export class Mail {\n  send() {}\n}\nexport class Text {\n  send() {}\n}\n',
})
async function check(markdown: string) {
  const codebase = await codeOf(repo)
  const links = new CodeLinks(codebase.commit, {}, 1)
  const { page, corrections, checked } = await validate(markdown, { codebase, links, sections: new Set(['users']) })
  return { text: page.text, kinds: corrections.map(({ kind }) => kind), checked: Object.fromEntries(checked) }
}

it('leaves a true section as it is, and counts its claims', async () => {
  expect(await check(TRUE)).toEqual({
    text: TRUE,
    kinds: [],
    checked: { Markup: 0, Paths: 8, Symbols: 3, Snippets: 1, Calls: 2, Lines: 4, Quotations: 1, Names: 1 },
  })
})

it.each([
  ['a file in the wrong folder', 'Paths', `(${PLACE}),`, '(../../src/place.ts),'],
  ['a symbol in a file that does not exist', 'Paths', 'orders/payment.ts#L2', 'orders/pay.ts#L2'],
  ['a label that names another file', 'Paths', '[`src/orders/place.ts`]', '[`src/main.ts`]'],
  ['a symbol at the wrong lines', 'Symbols', '#L5-L14', '#L17-L24'],
  ['a symbol in the wrong file', 'Symbols', 'orders/payment.ts#L2-L8', 'store/rows.ts#L2-L6'],
  ['a snippet that was altered', 'Snippets', 'length === 0', 'length === 1'],
  ['a snippet cited at other lines', 'Snippets', `6-8\`](${PLACE}#L6-L8)`, `9-11\`](${PLACE}#L9-L11)`],
  ['a call at the wrong line', 'Calls', `[line 10](${PLACE}#L10)`, `[line 12](${PLACE}#L12)`],
  ['calls in the wrong order', 'Calls', `1. ${HOLD}\n2. ${CHARGE}`, `1. ${CHARGE}\n2. ${HOLD}`],
  [
    'a call that is not made',
    'Calls',
    CHARGE,
    `${CHARGE}\n3. [\`sendFax\`](../../src/legacy/fax.ts#L1-L3), at [line 11](${PLACE}#L11)`,
  ],
  [
    'a symbol that does not exist',
    'Symbols',
    CHARGE,
    `${CHARGE}\n3. [\`refund\`](${PLACE}#L11-L12), at [line 11](${PLACE}#L11)`,
  ],
  ['a label that gives another line', 'Lines', '[line 7]', '[line 70]'],
  ['an invented quotation', 'Quotations', 'It fails', 'Its comment says: “Retries three times.”\n\nIt fails'],
  ['a link out of the handbook', 'Markup', 'It fails', 'Read [this](https://example.com/).\n\nIt fails'],
  ['a link to no section', 'Markup', 'It fails', 'See [Tags](walkthrough-section-tags.md).\n\nIt fails'],
  ['an image', 'Markup', 'It fails', '![](https://example.com/a.png)It fails'],
  ['a snippet with no source', 'Snippets', 'It fails', '```js\nrefund()\n```\n\nIt fails'],
])('corrects %s', async (_, kind, truth, fault) => {
  const planted = TRUE.replace(truth, fault)
  expect(planted).not.toBe(TRUE)
  expect(await check(planted)).toMatchObject({ text: TRUE, kinds: [kind] })
})

it('takes a quotation whose markup was made plain', async () => {
  const text = '[`list`](../../src/list.ts#L2-L2): “Lists the Mails.”\n'
  expect(await check(text)).toMatchObject({ text, kinds: [] })
})

it('falls back on the file where a line is past its end', async () => {
  const { text, kinds } = await check(TRUE.replace(`[line 7](${PLACE}#L7)`, `[line 99](${PLACE}#L99)`))
  expect(kinds).toEqual(['Lines'])
  expect(text).toContain(`It fails at [\`src/orders/place.ts\`](${PLACE}).`)
})

it('marks as a guess a name that the code lacks, and a call that only a name suggests', async () => {
  const call = '1. [`Mail.send`](../../src/mail.ts#L2-L2), at [line 2](../../src/notify.ts#L2)'
  const lead = '[`notify`](../../src/notify.ts#L1-L3) reads `outboxLimit`'
  expect(await check(`${lead}:\n\n${call}\n`)).toMatchObject({
    text: `${lead} \\[INFERENCE]:\n\n${call} \\[INFERENCE]\n`,
    kinds: ['Calls', 'Names'],
  })
})
