import { FORMATS, render } from '../src/commands/renderers.ts'
import { DEFAULT_SETTINGS } from '../src/commands/settings.ts'
import { printableStudy, study } from '../src/commands/study.ts'
import type { Codebase } from '../src/survey/codebase.ts'
import type { Tour } from '../src/tour/tour.ts'
import { openCodebase } from './support/open-codebase.ts'
import { TestRepo } from './support/repo.ts'
import { runCli } from './support/run.ts'

const FILES = {
  'src/app.ts': `import express from 'express'
import { Orders } from './orders/orders'
import { SqlStore } from './orders/store'
const app = express()
const orders = new Orders(new SqlStore())
function signedIn(req, res, next) {
  if (!req.user) throw new Error('Sign in')
  next()
}
app.post('/orders', signedIn, async (req, res) => {
  const order = await orders.place(req.body)
  res.status(201).json(order)
})
app.delete('/orders/:id', (req, res) => res.json(orders.cancel(req.params.id)))
`,
  'src/orders/orders.ts': `import { logEvent } from '../log'
import type { Store } from './store'
export class Orders {
  constructor(private store: Store) {}
  /** Turns a cart into an order. */
  async place(cart: Cart): Promise<Order> {
    logEvent('placing', cart)
    if (cart.items.length === 0) throw new EmptyCartError()
    const order = { total: price(cart), currency: this.currency() }
    await this.store.save(order)
    return order
  }
  currency() {
    return 'EUR'
  }
  cancel(id: string) {
    return id
  }
}
function price(cart: Cart) {
  let total = 0
  for (const item of cart.items) total += round(item.cents * item.count)
  return Math.max(total - discount(cart), 0)
}
`,
  'src/orders/store.ts': `export interface Store {
  save(order: Order): Promise<void>
}
export class SqlStore implements Store {
  async save(order: Order) {
    await db.query('INSERT INTO orders VALUES ($1)', [order.total])
  }
}
`,
  'src/log.ts': `export function logEvent(name: string, data: unknown) {
  const line = JSON.stringify({ name, data })
  for (const sink of sinks()) sink.write(line)
  flush()
}
export function price() {}
`,
  'tools_py/grade.py': `def grade(score):
    if score > 90:
        mark = "A"
    elif score > 50:
        mark = "B"
    else:
        raise ValueError("failed")
    return mark
`,
  'views.py': `from rest_framework import serializers

class NoteSerializer(serializers.ModelSerializer):
    def create(self, data):
        return Note.objects.create(**data)

class NoteView:
    serializer_class = NoteSerializer

    def post(self, request):
        serializer = self.serializer_class(data=request.data)
        serializer.save()
`,
  'web.py': `from flask import Flask
app = Flask(__name__)

class BillForm:
    def export(self):
        bill = Bill(self.amount)
        db.session.add(bill)
        return bill

def form_for():
    return BillForm()

@app.route("/bills", methods=["GET", "POST"])
def add_bill():
    form = form_for()
    form.export()
`,
  'src/files.rs': `fn listing(dir: &str, all: bool) -> usize {
    let files = glob(dir).filter_map(|path| match open(&path) { Ok(file) => Some(file), _ => None });
    let most = if all { 100 } else { 10 };
    files.take(most).count()
}
`,
  'go/go.mod': 'module example.com/mail\n',
  'go/main.go': `package main

type Sender interface{ Deliver(to string) error }
type smtp struct{}

func (s smtp) Deliver(to string) error {
	conn, err := dial(to)
	if err != nil {
		return err
	}
	return conn.Write(to)
}

func welcome(sender Sender) error { return sender.Deliver("ann") }
func main()                       { welcome(smtp{}) }
`,
  'Invoices.cs': `public record Issue(int Cents);
public class IssueHandler {
  public async Task Handle(Issue issue) { db.Invoices.Add(new Invoice(issue.Cents)); await db.SaveChangesAsync(); }
}
public class Invoices {
  public Task Submit(int cents) => mediator.Send(new Issue(cents));
}
`,
}

const repo = new TestRepo()
let codebase: Codebase
beforeAll(async () => {
  repo.commit(FILES)
  codebase = await openCodebase(repo.dir)
})

const trace = (target: string, from?: string) => study(codebase, { command: 'trace', target, from })
const namesOf = ({ stops }: Tour) => stops.map(({ symbols }) => symbols[0]?.name)
const sentencesOf = ({ stops }: Tour, index: number) => stops[index]?.procedures[0]?.steps.map(({ text }) => text)
const PLACING = ['signedIn', 'POST /orders', 'Orders.place', 'price', 'SqlStore.save']

it.each([
  'POST /orders',
  'post https://shop.example/api/orders?x=1',
  'Orders.place',
  'creating an order',
  'Orders',
  'src/orders/orders.ts',
  'src/orders',
])('follows %s from its guard to its write, past logging and getters', async (target) => {
  expect(namesOf(await trace(target)).slice(0, PLACING.length)).toEqual(PLACING)
})

it('prints the walkthrough by default, with its exact sections', async () => {
  const { stdout } = await runCli(['trace', 'Orders.place', '--repo', repo.dir])
  const headings = stdout.match(/^#+ .*/gm)
  expect(headings?.slice(0, 2)).toEqual(['## Executive summary', '## Flow'])
  expect(headings?.slice(2).map((text) => text.replace(/ .* — (Step \d\.).*/, ' $1'))).toEqual(
    PLACING.flatMap((_, index) => [`## Step ${index + 1}.`, '### Behavior']),
  )
  expect(stdout).toMatch(
    /“Turns a cart into an order”\n\n\*\*Reference:\*\* \[Orders\.place\]\(\S*src\/orders\/orders\.ts#L6-L12\)\n\n### Behavior/,
  )
  expect(stdout).toContain('When `cart.items.length === 0`, we throw `new EmptyCartError()` (line 8).')
  expect(stdout).toContain('We call `await this.store.save(order)` (line 10), which takes us to Step 5.')
  expect(stdout).toContain('The call names `Store.save`, and this is the only implementation that was found.')
  expect(stdout).toMatch(/n2\[\/"2#46; .*\n {2}n3\["3#46; /)
  expect(stdout).not.toContain('INFERENCE')
})

const NEEDING_DIST = ['html', 'brief']

it.each(NEEDING_DIST)('prints as %s from the command line', async (format) => {
  expect((await runCli(['trace', 'POST /orders', '--format', format, '--repo', repo.dir])).stdout).toContain(
    'SqlStore.save',
  )
})

it.each(FORMATS.filter((format) => !NEEDING_DIST.includes(format)))('prints as %s', async (format) => {
  const studied = { codebase, settings: DEFAULT_SETTINGS, wording: {} }
  const log = { info: () => undefined, warn: () => undefined }
  const toured = await printableStudy(studied, { command: 'trace', target: 'POST /orders' }, [format], log)
  const text = await render(format, { ...toured, links: {} })
  expect(text).toContain('Side effects: it writes to the database (line 6).')
  expect(text).not.toMatch(/diff is empty|0 of 0/)
})

it('finds a route by a real address, and suggests one for a wrong method', async () => {
  expect(namesOf(await trace('DELETE /orders/42'))[0]).toBe('DELETE /orders/:id')
  await expect(trace('PUT /orders/{id}')).rejects.toThrow('Did you mean "DELETE /orders/:id"?')
})

it('starts where --from says, or says that no call leads from there', async () => {
  expect(namesOf(await trace('SqlStore.save', 'Orders.place'))).toEqual(['Orders.place', 'SqlStore.save'])
  await expect(trace('SqlStore.save', 'logEvent')).rejects.toThrow(
    'No chain of calls was found from logEvent to SqlStore.save',
  )
})

it('lists what an ambiguous name can mean, and suggests for an unknown one', async () => {
  await expect(trace('price')).rejects.toThrow(/src\/log.ts:price\n {2}src\/orders\/orders.ts:price/)
  await expect(trace('Orders.plase')).rejects.toThrow('Did you mean "Orders.place"?')
  await expect(trace('launching the rocket')).rejects.toThrow('has all the words of')
})

it('takes a form on POST, and follows a value whose type only a return statement tells', async () => {
  const tour = await trace('add_bill')
  expect(tour.summary).toMatch(/^We follow a `POST \/bills` request/)
  expect(tour.edges).toMatchObject([{ to: { name: 'BillForm.export' }, inferred: false }])
})

it('calls a value chosen only where the branch gives all of it', async () => {
  expect(sentencesOf(await trace('listing'), 0)?.slice(0, 2)).toEqual([
    expect.stringMatching(/^We \w+ `files` \w+ `glob\(dir\)/),
    'We choose `most` by `all`',
  ])
})

it('tells each branch under its own condition', async () => {
  expect(sentencesOf(await trace('grade'), 0)).toEqual([
    'When `score > 90`, we set `mark` to `"A"`',
    'Otherwise, when `score > 50`, we set `mark` to `"B"`',
    'Otherwise, we raise `ValueError("failed")`',
    'We return `mark`',
  ])
})

it("marks Go's implementation of an interface as a guess, and folds its error checks", async () => {
  const tour = await trace('smtp.Deliver')
  expect(tour.edges.map(({ to, inferred }) => [to.name, inferred])).toEqual([
    ['welcome', false],
    ['smtp.Deliver', true],
  ])
  expect(sentencesOf(tour, 2)).toEqual([
    'We get `conn` from `dial(to)`, and stop if that fails',
    'We return `conn.Write(to)`',
  ])
})

it('follows a message to its handler, and a framework to the method that it runs', async () => {
  for (const target of ['Invoices.Submit', 'IssueHandler.Handle'])
    expect((await trace(target)).edges).toMatchObject([
      { from: { name: 'Invoices.Submit' }, to: { name: 'IssueHandler.Handle' }, inferred: true },
    ])
  expect(namesOf(await trace('NoteView.post'))).toEqual(['NoteView.post', 'NoteSerializer.create'])
})

it('does not say that a function calls one which it only hands on', async () => {
  const repo = new TestRepo()
  repo.commit({
    'main.py':
      'def main():\n    setup()\n\ndef setup():\n    bus = Bus()\n    bus.subscribe("order", on_order)\n    bus.run()\n\ndef on_order(order):\n    if not order:\n        raise Empty()\n    order.save()\n\nif __name__ == "__main__":\n    main()\n',
  })
  const tour = await study(await openCodebase(repo.dir), { command: 'trace', target: 'on_order' })
  expect(tour.stops.map(({ title }) => title)).toContain('`setup` leads to `on_order`')
})
