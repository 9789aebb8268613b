import { renderSteps } from '../../src/formats/steps.ts'
import { FORMS } from '../../src/survey/steps/forms.ts'
import { purposeOf } from '../../src/survey/purpose.ts'
import { explainProvided } from '../../src/tour/study/explain/provided.ts'
import { parsed } from '../code/support.ts'
import { ORDERS } from './orders.ts'
import { told } from './support.ts'

const STEPS = `1. Validate input
   1.1. Check that the cart has items (error if empty)
   1.2. Check that the address is provided
2. Fetch customer by email (error if not found)
3. For each item in the cart's items, reserve the stock with the item
4. Build and return the order
   4.1. Create a new order with the customer
   4.2. Set the order's status to “pending”
   4.3. Return the order`

const OWN_STEPS: Record<string, string> = {
  c: STEPS.replace(/^3.*/m, "3. For each position in the cart's items, reserve the stock with this item"),
  sh: `1. Set the items to argument 1
2. Set the address to argument 2
3. Check the preconditions
   3.1. Check that the items are not empty (error if empty)
   3.2. Check that the address is not empty (error if empty)
4. Set the customer to the output of “find customer” (error if it fails)
5. For each item, reserve the stock with the item
6. Print the customer into “order.txt”`,
}

describe.each(Object.entries(ORDERS))('one function in %s', (syntax, code) => {
  test('has the same steps, whether its language is named or detected', async () => {
    expect(await told(code, syntax)).toBe(OWN_STEPS[syntax] ?? STEPS)
    expect(await told(code)).toBe(OWN_STEPS[syntax] ?? STEPS)
  })
})

test('Thai keeps the names of entities', async () => {
  expect(renderSteps(await explainProvided(ORDERS.py ?? '', 'th'))).toBe(`ขั้นตอนของโค้ดที่ให้มา:

1. ตรวจสอบข้อมูลที่รับเข้ามา
   1.1. ตรวจสอบว่า cart มี items (แจ้งข้อผิดพลาดหากว่างเปล่า)
   1.2. ตรวจสอบว่ามีการระบุ address
2. ดึง customer ตาม email (แจ้งข้อผิดพลาดหากไม่พบ)
3. สำหรับแต่ละ item ใน items ของ cart ให้จอง stock โดยใช้ item
4. สร้างและคืนค่า order
   4.1. สร้าง order ใหม่โดยใช้ customer
   4.2. กำหนด status ของ order เป็น “pending”
   4.3. คืนค่า order
`)
})

test('every form has the same parts in both languages', () => {
  const partsOf = (form: string) => [...new Set(form.match(/(?<=\{)\d/g))].sort()
  for (const [english, thai] of Object.values(FORMS)) expect(partsOf(thai)).toEqual(partsOf(english))
})

test.each([
  [
    'a transaction',
    'py',
    'def f(a, b):\n  with transaction.atomic():\n    a.save()\n    b.save()\n  notify(a)',
    '1. In one transaction:\n   1.1. Save a\n   1.2. Save b\n2. Notify a',
  ],
  [
    'a transaction from begin to commit',
    'go',
    'func f() error {\n tx, err := db.Begin()\n if err != nil { return err }\n saveOrder(tx)\n if err := tx.Commit(); err != nil { return err }\n return nil\n}',
    '1. Run one transaction\n   1.1. Begin the transaction (error if it fails)\n   1.2. Save the order with the transaction\n   1.3. Commit the transaction (error if it fails)',
  ],
  [
    'create or update',
    'ts',
    'async function f(email) { const existing = await userRepo.findOne({ email }); if (existing) { await userRepo.update(existing) } else { await userRepo.create({ email }) } }',
    '1. Fetch user by email\n2. Create or update the user\n   2.1. If the existing user is found, update the existing user\n   2.2. Otherwise, create the user with the email',
  ],
  [
    'a fetch with its checks',
    'ts',
    'function f(id) { const order = getOrderById(id); if (!order) throw new Error(); if (order.total > 9) throw new Error(); ship(order) }',
    "1. Fetch and check the order\n   1.1. Fetch order by id (error if not found)\n   1.2. Check that the order's total is at most 9 (error if not)\n2. Ship the order",
  ],
  [
    'a nested function',
    'js',
    'function f(xs) { function wipe() { deleteEverything() } schedule(() => { launchRockets(); stop() }) }',
    '1. Define the helper “wipe”\n2. Call “schedule”',
  ],
  [
    'a negated guard',
    'js',
    'function f(user, age) { if (!user.isAdmin && (age < 18 || user.banned)) throw new Error() }',
    '1. Fail if the user is not admin and (the age is less than 18 or the user is banned)',
  ],
  [
    'each arm of an elif',
    'py',
    'def f(n):\n  if n > 9:\n    stop_engine()\n  elif n > 5:\n    warn_driver()\n  else:\n    start_engine()',
    '1. If n is greater than 9, stop the engine\n2. Otherwise, if n is greater than 5, warn the driver\n3. Otherwise, start the engine',
  ],
  [
    'a case that falls through',
    'c',
    'void f(int kind) { switch (kind) { case 1: case 2: start_engine(); case 3: stop_engine(); break; } }',
    '1. When the kind is 1 or 2:\n   1.1. Start the engine\n   1.2. Go on into the next case\n2. When the kind is 3, stop the engine',
  ],
  [
    'every value of a case',
    'kt',
    'fun f(size: Int) = when (size) { 1, 2 -> "small"\n else -> "large" }',
    '1. When the size is 1 or 2, return “small”\n2. In any other case, return “large”',
  ],
  [
    "Kotlin's negated call",
    'kt',
    'fun f() { if (!names.contains(name)) stopEngine() }',
    '1. If the names do not contain the name, stop the engine',
  ],
  [
    "C#'s pattern before another clause",
    'cs',
    'void F() { if (user is not null && age > 3) StopEngine(); }',
    '1. If the user is set and the age is greater than 3, stop the engine',
  ],
  ['until', 'rb', 'def f\n  drain_queue until count > 3\nend', '1. While the count is at most 3, call “drain queue”'],
  [
    'what a success holds',
    'rs',
    'fn f() { match outcome { Ok(false) => process::exit(1), _ => stop_engine() } }',
    '1. When the outcome is success with false, end the program with status 1\n2. In any other case, stop the engine',
  ],
  [
    'a question with no subject',
    'rs',
    'fn f() { if is_terminal() { stop_engine(); } }',
    '1. If “is terminal” is true, stop the engine',
  ],
  [
    "Elixir's with",
    'ex',
    'def f(attrs) do\n with {:ok, user} <- create_user(attrs) do\n send_welcome(user)\n end\nend',
    '1. Create the user with the attributes (stop if it fails)\n2. Send the welcome with the user and return the result',
  ],
  [
    'a handler that only fails',
    'java',
    'void f() { try { parseConfig(); } catch (IOException e) { throw new IllegalStateException(e); } }',
    '1. Parse the config (error if it fails)',
  ],
  [
    'a delete that is narrowed later',
    'ts',
    'async function f(id) { await db.delete(tasks).where(eq(tasks.id, id)) }',
    '1. Delete data from the tasks table by id',
  ],
  [
    'a handler that is registered, not run',
    'js',
    "function f() { app.get('/up', ping); app.notFound(missing) }",
    expect.stringMatching(/Route “GET \/up” to the ping\n.*Call “not found” on the app/),
  ],
  [
    'a field named like a verb',
    'rb',
    'def f(user)\n  stop_engine if user.group_stories\nend',
    "1. If the user's group stories are set, stop the engine",
  ],
  [
    'a callee that is looked up',
    'js',
    'function f(event) { handlers[event.kind](event) }',
    "1. Call the entry for the event's kind in the handlers with the event",
  ],
  [
    'SQL',
    'py',
    'def f(name, id):\n  cursor.execute("UPDATE users SET name = ? WHERE id = ?", (name, id))',
    '1. Update data in the users table with the name and the id',
  ],
  [
    'a number, a cast and a removal',
    'ts',
    "function f(port) { port = port as string; if (!isNaN(Number(port))) sendPort(port); return port.replace('pipe:', '') }",
    '1. If the port is a number, send the port\n2. Remove “pipe:” from the port and return the result',
  ],
  [
    'a map that is no loop',
    'rs',
    'fn f(options: Option<O>) { let download = options.map(|o| o.force); fs::write(path, download); }',
    "1. Set the download to the value's force, taken from the options\n2. Write the download to the path",
  ],
  ['statements in no function', 'js', 'startEngine()\nstopEngine()', '1. Start the engine\n2. Stop the engine'],
  ['an empty function', 'js', 'function f() { /* later */ }', 'This function is empty, so it has no steps.'],
  [
    'a function that only passes',
    'py',
    '    def f(self):\n        """Later."""\n        pass',
    'This function is empty, so it has no steps.',
  ],
  [
    'a broken function',
    'js',
    'function f() { startEngine(); let = = ; }',
    expect.stringContaining('could not be parsed'),
  ],
])('%s', async (_, syntax, code, steps) => {
  expect(await told(code, syntax)).toEqual(steps)
})

test('no secret and no control character is quoted', async () => {
  const steps = await told(`function f(user) {
    const password = 'correct horse'
    if (user.token === 'opensesame') connect('postgres://app:s3cr3t@db/app')
    console.log('red \u001b[31m \`text\`')
    return jwt.sign(user, 'shhhhh')
  }`)
  expect(steps).not.toMatch(/horse|sesame|s3cr3t|shhh|`/)
  expect(steps).not.toContain('\u001b')
  expect(steps).toContain('Set the password to a hidden text')
})

test('deep nesting is told, and briefly', async () => {
  const steps = await told(`function f(a) { return ${'saveItem('.repeat(60)}a${', b)'.repeat(60)} }`, 'js')
  expect(steps).toMatch(/^1\. Save the item .{0,200}$/)
})

test.each([
  ['a.ex', 'defmodule A do\n@doc ~S"""\nAdds a header. More.\n"""\ndef f, do: 1\nend', 'Adds a header.'],
  ['a.py', '#: The matched rule.\ndef f(): pass', 'The matched rule.'],
  ['a.rb', '# = Title\n#\n# Encodes the object.\ndef f; end', 'Encodes the object.'],
])('the purpose in %s has no markup', async (path, code, purpose) => {
  const symbol = (await parsed(path, code)).symbols.at(-1)
  expect(symbol && purposeOf({ symbol })).toBe(purpose)
})

test('a cast of a variable to itself is no step', async () => {
  expect(await told('def f(order):\n    order = t.cast(Order, order)\n    return order\n', 'py')).toBe(
    '1. Return the order',
  )
})

test("a model's rows are deleted, and not the criteria that choose them", async () => {
  const code = 'async function f(user) {\n  await Token.deleteMany({ user: user.id, type: RESET })\n}\n'
  expect(await told(code, 'js')).toMatch(/^1\. Delete the token with /)
})

test("a class's docstring is not the purpose of its first field", async () => {
  const { symbols } = await parsed('a.py', 'class Loan:\n    """A book that is out."""\n    days = 14\n')
  expect(symbols.map((symbol) => purposeOf({ symbol }))).toEqual(['A book that is out.', undefined])
})
