import {
  type Asked,
  dataIn,
  MODEL_KEY,
  type Play,
  PROVIDERS,
  type Provider,
  startModel,
} from '../support/model-server.ts'
import { scratchFolder } from '../support/repo.ts'
import { plain, repoWith, SECRET, SHOP, write } from './support.ts'

const ORDERS = 'sections/walkthrough-section-requests-orders.md'
const NOTES: Record<string, string> = {
  placeOrder: 'It holds the stock before `charge` takes any money.',
  holdStock: 'It frees the books again when the card is refused.',
  charge: 'It is probably slow.',
  'POST /orders': 'It calls `retryInsert` on a deadlock.',
}
const VERDICTS: Record<string, string> = { [NOTES.holdStock ?? '']: 'wrong', [NOTES.charge ?? '']: 'unsure' }

const shop = repoWith(SHOP)

function play({ user }: Asked, tokens?: number): Play {
  const { topics, notes }: Record<string, { id: string; heading: string; text: string }[]> = dataIn(user)
  if (notes) {
    const verdicts = notes.map(({ id, text }) => ({
      id,
      verdict: VERDICTS[text] ?? 'supported',
      reason: 'Nothing frees them.',
    }))
    return { says: { verdicts }, tokens }
  }
  const textOf = (heading: string) => NOTES[/`([^`]+)`$/.exec(heading)?.[1] ?? ''] ?? 'This part has one job.'
  return { says: { notes: topics?.map(({ id, heading }) => ({ id, text: textOf(heading) })) }, tokens }
}

const choice = (provider: Provider, baseUrl: string) => ({
  provider,
  id: 'm',
  baseUrl,
  key: MODEL_KEY,
  keyPlace: 'KEY',
  timeoutSeconds: 20,
})

it.each(PROVIDERS)('has %s word each section in one conversation, and check it in another', async (provider) => {
  const server = await startModel(provider, play)
  const options = { folder: scratchFolder(), model: choice(provider, server.url) }
  const { files } = await write(shop, options)
  const section = plain(files[ORDERS])
  expect(section).toContain(`#### Inside \`placeOrder\`\n\n> ${NOTES.placeOrder}\n`)
  expect(section).toContain('> \\[INFERENCE] It is probably slow.')
  expect(section).not.toMatch(/frees the books|retryInsert/)
  expect(section).toContain(`worded by \`${provider}:m\``)
  expect(files['validation/validation-report-requests-orders.md']).toMatch(
    /names `retryInsert`[^]*found wrong: Nothing frees them/,
  )
  expect(files['open-questions.md']).toContain('It is probably slow.')

  const ofOrders = server.asked.filter(({ user }) => dataIn(user).section[0] === 'Requests to `/orders`')
  expect(ofOrders.map(({ system }) => system.slice(0, 9))).toEqual(['You add n', 'You check'])
  expect(ofOrders[1]?.user).toContain('await holdStock(cart.items)')
  expect(server.asked).toHaveLength(12)
  expect(JSON.stringify(server.asked)).not.toContain(SECRET.slice(0, 12))

  expect(await write(shop, options)).toMatchObject({ kept: 6, files })
  expect(server.asked).toHaveLength(12)
})

it('keeps the facts and no unchecked note once the budget is spent, and goes on in the next run', async () => {
  const server = await startModel('openai', (asked) => play(asked, 40_000))
  const options = { folder: scratchFolder(), model: choice('openai', server.url) }
  const { files, said, gaps } = await write(shop, options)
  expect(gaps).toBe(0)
  expect(server.asked.length).toBeLessThan(12)
  expect(said[0]).toMatch(/no notes from the model: the budget of 150,000 tokens is spent\. Run again/)
  expect(files['open-questions.md']).toContain("## Without the model's notes")
  const noted = Object.entries(files).filter(([name, text]) => name.startsWith('sections') && text.includes('\n> '))
  expect(noted).toHaveLength(server.asked.filter(({ user }) => dataIn(user).notes).length)

  server.play = play
  expect((await write(shop, options)).files['open-questions.md']).not.toContain("model's notes")
})
