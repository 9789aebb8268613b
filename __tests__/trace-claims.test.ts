import { study } from '../src/commands/study.ts'
import type { Tour } from '../src/tour/tour.ts'
import { openCodebase } from './support/open-codebase.ts'
import { TestRepo } from './support/repo.ts'

async function trace(files: Record<string, string>, target: string): Promise<Tour> {
  const repo = new TestRepo()
  repo.commit(files)
  return study(await openCodebase(repo.dir), { command: 'trace', target })
}
const namesOf = ({ stops }: Tour) => stops.map(({ symbols }) => symbols[0]?.name)
const sentencesOf = ({ stops }: Tour, index: number) => stops[index]?.procedures[0]?.steps.map(({ text }) => text)
const worker = (name: string, head = '') =>
  `${head}def ${name}(item):\n    rows = load(item)\n    for row in rows:\n        check(row)\n        keep(row)\n    return done(rows)\n`
const WORKERS = worker('alpha') + worker('beta')

it('leaves out what a default rules out, even where it is passed on, and says why', async () => {
  const text = `def top(item):\n    return relay(item)\ndef relay(item, slow=False):\n    return pick(item, slow)\ndef pick(item, slow):\n    if slow:\n        return alpha(item)\n    return beta(item)\n${WORKERS}`
  const tour = await trace({ 'a.py': text }, 'top')
  expect(namesOf(tour)).toEqual(['top', 'relay', 'pick', 'beta'])
  expect(tour.stops[2]?.bearings).toContain('With the arguments of this call, we skip line 7 (`slow` is false).')
  expect(sentencesOf(tour, 2)).toEqual(['We return `beta(item)`'])
  expect(namesOf(await trace({ 'a.py': text }, 'alpha'))).toEqual(['relay', 'pick', 'alpha'])
})

it('tells exclusive calls as a choice', async () => {
  const text = `def top(item):\n    if item.big:\n        alpha(item)\n    else:\n        beta(item)\n${WORKERS}`
  const tour = await trace({ 'a.py': text }, 'top')
  expect(tour.stops[0]?.title).toBe('`top` calls `alpha` or `beta`')
  expect(tour.stops[2]?.bearings).toContain('It is called in place of `alpha`, not after.')
})

it('puts a passed function under the one that calls it', async () => {
  const text = `def top():\n    return guarded(alpha)\ndef guarded(body):\n    return body(1)\n${WORKERS}`
  const tour = await trace({ 'a.py': text }, 'top')
  expect(tour.edges.map(({ from, to }) => `${from.name} ${to.name}`)).toEqual(['top guarded', 'guarded alpha'])
  expect(tour.stops[2]?.bearings).toContain('This is the `body` that `top` passed in.')
})

it('tells a call in a condition once, and a handler with the lines that it guards', async () => {
  const text = `def top(item):\n    if not alpha(item):\n        return None\n    if item.big and beta(item):\n        mark(item)\n    try:\n        return finish(item)\n    except Late:\n        wait()\n    return retry(item)\n${WORKERS}`
  const tour = await trace({ 'a.py': text }, 'top')
  expect(sentencesOf(tour, 0)).toEqual([
    'We call `alpha(item)`',
    'When that is false, we return `None`',
    'To test the condition of line 4, we may call `beta`',
    'When `item.big and beta(item)`, we call `mark(item)`',
    'We return `finish(item)`',
    'On catching `Late` from line 7, we call `wait()`',
    'Only after a caught error, we return `retry(item)`',
  ])
  expect(tour.summary).not.toContain('ends by')
})

it('follows a signal to its receiver, which is no job', async () => {
  const files = {
    'orders.py': 'from signals import paid\ndef pay(order):\n    paid.send(sender=order)\n',
    'mail.py': `import signals\n${worker('thank', '@receiver(signals.paid)\n')}${worker('chase', '@receiver(signals.late)\n')}`,
  }
  expect((await trace(files, 'pay')).edges).toMatchObject([{ to: { name: 'thank' }, inferred: true }])
  expect((await trace(files, 'chase')).stops[0]?.bearings?.[0]).toBe(
    'It is a listener: `@receiver(signals.late)` has it run when that signal is sent.',
  )
})

it('follows a named event to its listener, but not one that every stream has', async () => {
  const body = '(x) { const rows = load(x); for (const row of rows) { check(row); keep(row) } return done(rows) }'
  const text = `function ship${body}\nfunction report${body}\nbus.on('order.paid', ship)\nfile.on('error', report)\nexport function pay() { bus.emit("order.paid", 1); bus.emit('error', 2) }\n`
  expect(namesOf(await trace({ 'a.ts': text }, 'pay'))).toEqual(['pay', 'ship'])
})

it("follows Spring's event to the listener that takes its type", async () => {
  const body = '{ var rows = load(e); for (var row : rows) { check(row); keep(row); } done(rows); }'
  const text = `record Paid(int id) {}\nclass Shop {\n  void pay() { events.publishEvent(new Paid(1)); }\n  @EventListener\n  void ship(Paid e) ${body}\n  @EventListener\n  void chase(Late e) ${body}\n}\n`
  expect(namesOf(await trace({ 'Shop.java': text }, 'Shop.pay'))).toEqual(['Shop.pay', 'Shop.ship'])
})

it("follows a view's inherited handler to its serializer", async () => {
  const files = {
    'urls.py':
      'from rest_framework import routers\nfrom views import Notes\nrouter = routers.DefaultRouter()\nrouter.register("notes", Notes)\nurlpatterns = router.urls\n',
    'views.py':
      'from rest_framework import serializers, viewsets\nclass NoteSerializer(serializers.ModelSerializer):\n    def create(self, data):\n        return Note.objects.bulk_create(data)\nclass Notes(viewsets.ModelViewSet):\n    serializer_class = NoteSerializer\n',
  }
  const [stop] = (await trace(files, 'POST /notes')).stops
  expect(stop?.title).toBe('`NoteSerializer.create` writes to the database')
  expect(stop?.bearings?.[0]).toContain('goes to `Notes`, whose inherited handler runs this method')
})

it('tells a shared function where it first runs', async () => {
  const text = `def top(item):\n    first(item)\n    return alpha(item)\ndef first(item):\n    check(item)\n    alpha(item)\n    keep(item)\n${WORKERS}`
  const tour = await trace({ 'a.py': text }, 'top')
  expect(tour.edges.map(({ from, to }) => `${from.name} ${to.name}`)).toEqual(['top first', 'first alpha'])
})

it('does not say that nothing calls a method, where a value of unknown type may', async () => {
  const text =
    'class Task:\n    def invoke(self):\n        return self.work()\ndef run(tasks):\n    tasks[0].invoke()\n'
  expect((await trace({ 'a.py': text }, 'Task.invoke')).stops[0]?.bearings?.[0]).toContain(
    'could not be traced for sure',
  )
})

it('takes registering for creating, where no route has the word', async () => {
  const text =
    "import express from 'express'\nconst app = express()\napp.post('/users', (req, res) => res.json(1))\napp.get('/users', (req, res) => res.json(2))\n"
  expect((await trace({ 'app.ts': text }, 'register a user')).title).toBe('POST /users')
})

it.each([
  ['self', ['top', 'Session.send']],
  ['Other()', ['top']],
])('follows a call on what `with` opens, whose `__enter__` returns %s', async (result, names) => {
  const send = worker('send')
    .replace('item', 'self, item')
    .replaceAll(/^(?=.)/gm, '    ')
  const text = `class Session:\n    def __enter__(self):\n        return ${result}\n${send}def top():\n    with Session() as session:\n        return session.send(1)\n`
  expect(namesOf(await trace({ 'a.py': text }, 'top'))).toEqual(names)
})

it.each(['POST /shop/api/auth/login', 'POST …/auth/login', 'POST .../auth/login', '/auth/login'])(
  'finds %s behind a prefix that is only known when it runs',
  async (target) => {
    const text =
      "import express from 'express'\nconst app = express()\nconst auth = express.Router()\nauth.post('/auth/login', (req, res) => res.json(1))\nauth.post('/auth/logout', (req, res) => res.json(2))\napp.use(`${process.env.PREFIX}`, auth)\n"
    expect((await trace({ 'app.ts': text }, target)).title).toBe('POST …/auth/login')
  },
)
