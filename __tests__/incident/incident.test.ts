import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { study } from '../../src/commands/study.ts'
import type { Codebase } from '../../src/survey/codebase.ts'
import { plainLines } from '../../src/tour/study/incident/log/lines.ts'
import { tracesIn } from '../../src/tour/study/incident/log/traces.ts'
import type { Tour } from '../../src/tour/tour.ts'
import { openCodebase } from '../support/open-codebase.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'
import { runCli } from '../support/run.ts'

// Each log is what its runtime printed for the program in `shop`, with the folder renamed.
const fixture = (path: string) => join(import.meta.dirname, 'fixtures', path)
const logOf = (name: string) => readFileSync(fixture(`logs/${name}.txt`), 'utf8')

const repo = new TestRepo()
let shop: Codebase
let rates: string

beforeAll(async () => {
  cpSync(fixture('shop'), repo.dir, { recursive: true })
  repo.commit(
    {
      'web/locales/en.json': '{\n  "cartIsLocked": "The cart of {{name}} is locked for now"\n}\n',
      'web/src/session.ts': [
        'export function resume(ticket: string, apiToken: string) {',
        "  if (!ticket) throw new Error(t('errors.cartIsLocked'))",
        '  throw new Error(`Nobody is known by ${apiToken} in this shop`)',
        '}',
        'export function climb(step: number): number {',
        '  return climb(step + 1)',
        '}',
      ].join('\n'),
    },
    'Open the shop',
  )
  const prices = readFileSync(fixture('shop/py/shop/prices.py'), 'utf8')
  rates = repo.commit(
    { 'py/shop/prices.py': prices.replace('def convert(amount, currency):', '$&  # by rate') },
    'Note the rate',
  )
  shop = await openCodebase(repo.dir)
})

const follow = (input: string, codebase = shop) => study(codebase, { command: 'incident', input })
/** The frames that have a stop, the failing one first. */
const framesOf = ({ stops }: Tour) =>
  stops
    .filter(({ title }) => !/^(The (symptom|likely cause)|Where )/.test(title))
    .map(({ locations: [at] }) => `${at?.symbol ?? at?.path}:${at?.start}`)
const causeOf = ({ summary }: Tour) => summary.split('[INFERENCE] ')[1]
const stopText = ({ stops }: Tour, title: string) => JSON.stringify(stops.find((stop) => stop.title === title))

const REAL = {
  node: [
    ['shippingCity:13', 'placeOrder:20', 'checkout:4', 'web/src/main.ts:8'],
    '`customer` was `undefined`. `findCustomer` returns `undefined` when `!customers.has(email)`.',
  ],
  python: [['convert:9', 'total:14', 'main:6', 'py/run.py:9'], '`RATES` had no entry for `currency`.'],
  go: [
    ['Store.take:23', 'Store.Reserve:30', 'main:9'],
    '`item` was `nil`. `Store.find` returns `nil` when it reaches its end.',
  ],
  jvm: [['Billing.share:7', 'Billing.split:12', 'Billing.main:20'], '`people` was zero.'],
  mono: [
    ['Refunds.Check:11', 'Refunds.RefundAsync:19', 'Refunds.Main:29'],
    '`Refunds.Check` fails on purpose when `amount <= 0`.',
  ],
  ruby: [
    ['Cart.discount:9', 'Cart.checkout:13', 'ruby/lib/cart.rb:19'],
    '`coupon` was `nil`. `Cart.coupon_for` returns `nil` unless `code.start_with?("SALE")`.',
  ],
  rust: [['Till.ring:13', 'main:18'], '`cents` was `None`. `Till.parse` returns `None` when `text.is_empty()`.'],
} as const

const eachLine = (change: (line: string) => string) => (log: string) => log.split('\n').map(change).join('\n')
const NOISES: Record<string, (log: string) => string> = {
  'with CRLF and colours': eachLine((line) => `\u001B[31m${line}\u001B[0m\r`),
  'from a container': eachLine((line) => `web-1  | 2026-03-01T10:00:00.123Z ${line}`),
  'from syslog': eachLine((line) => `Mar  1 10:00:00 host shop[12]: ${line}`),
  "in Docker's JSON": eachLine((line) => JSON.stringify({ log: `${line}\n`, stream: 'stderr' })),
  'in one JSON record': (log) =>
    `{"msg":"started"}\n${JSON.stringify({ level: 50, msg: 'failed', err: { stack: log } })}`,
  'in logfmt': (log) => `level=error msg="failed" stacktrace=${JSON.stringify(log)}`,
  'among other lines': (log) => `INFO listening on :8080\nGET /health 200\n${log}\nINFO restarting\n`,
}
const fromWindows = (log: string) =>
  log.replace(
    /(?:file:\/\/)?\/srv\/app([\w/.]+)/g,
    (_, path) => `C:\\Program Files (x86)\\shop${path.replaceAll('/', '\\')}`,
  )

describe.each(Object.entries(REAL))('a trace of %s', (name, [frames, cause]) => {
  it('is followed to its cause, from Linux and from Windows', async () => {
    for (const log of new Set([logOf(name), fromWindows(logOf(name))])) {
      const tour = await follow(log)
      expect(framesOf(tour)).toEqual(frames)
      expect(causeOf(tour)).toBe(cause)
    }
  })

  it.each(Object.entries(NOISES))('reads the same %s', (_, noisy) => {
    expect(tracesIn(plainLines(noisy(logOf(name))))).toEqual(tracesIn(plainLines(logOf(name))))
  })
})

it.each([
  [
    'PHP',
    'PHP Fatal error:  Uncaught App\\Gone: no cart in /var/www/src/Cart.php:9\nStack trace:\n#0 /var/www/index.php(4): App\\Cart->total()\n#1 {main}',
    [['App\\Gone', 'no cart', [9, 4]]],
  ],
  [
    'Elixir',
    '** (KeyError) key :id not found\n    (shop 0.1.0) lib/shop/cart.ex:9: Shop.Cart.total/1\n    (shop 0.1.0) lib/shop.ex:4: anonymous fn/1 in Shop.run/0',
    [['KeyError', 'key :id not found', [9, 4]]],
  ],
  [
    'Rails',
    "NoMethodError (undefined method 'id' for nil):\n\napp/models/cart.rb:9:in 'Cart#total'\napp/controllers/carts_controller.rb:4:in 'CartsController#show'",
    [['NoMethodError', "undefined method 'id' for nil", [9, 4]]],
  ],
  [
    "Go's HTTP server",
    'http: panic serving 10.0.0.1:5: no cart\ngoroutine 7 [running]:\nnet/http.(*conn).serve.func1()\n\t/usr/local/go/src/net/http/server.go:1850 +0xbf\npanic({0x1, 0x2})\n\t/usr/local/go/src/runtime/panic.go:890 +0x262\nmain.total()\n\t/app/main.go:9 +0x27',
    [['panic', 'no cart', [9]]],
  ],
  [
    'a sanitizer',
    '==7==ERROR: AddressSanitizer: heap-use-after-free on address 0x60\n    #0 0x4f in Cart::total() /src/cart.cc:9:3\n    #1 0x5a in main /src/main.cc:4',
    [['AddressSanitizer', 'heap-use-after-free', [9, 4]]],
  ],
  [
    'gdb',
    'Program received signal SIGSEGV, Segmentation fault.\n#0  total (cart=0x0) at cart.c:9\n#1  0x5a in main () at main.c:4',
    [['SIGSEGV', 'Segmentation fault.', [9, 4]]],
  ],
  ['Rust with no backtrace', "thread 'main' panicked at 'no cart', src/main.rs:9:5", [['panic', 'no cart', [9]]]],
  [
    'a Python exception group',
    '  + Exception Group Traceback (most recent call last):\n  |   File "a.py", line 4, in run\n  |     go()\n  | ExceptionGroup: failed (1 sub-exception)\n  +-+---------------- 1 ----------------\n    | Traceback (most recent call last):\n    |   File "a.py", line 9, in total\n    |     x[0]\n    | IndexError: no cart\n    +------------------------------------',
    [
      ['ExceptionGroup', 'failed (1 sub-exception)', [4]],
      ['IndexError', 'no cart', [9]],
    ],
  ],
  [
    'the JVM with a suppressed error',
    'a.Outer: failed\n\tat app//a.B.run(B.kt:4) ~[classes/:na]\n\tSuppressed: java.io.IOException: close\n\t\tat a.B.close(B.kt:7)\nCaused by: a.InnerException: no cart\n\tat a.B.total(B.kt:9)\n\t... 1 more',
    [
      ['a.Outer', 'failed', [4]],
      ['a.InnerException', 'no cart', [9]],
    ],
  ],
])('reads a trace of %s', (_, log, chain) => {
  const read = tracesIn(plainLines(log)).map((trace) =>
    trace.map(({ type, message, frames }) => [type, message, frames.map(({ line }) => line)]),
  )
  expect(read).toEqual([chain])
})

it('has the arc of an incident, and follows a value back through its callers', async () => {
  const tour = await follow(logOf('jvm'))
  expect(tour.stops.map(({ title }) => title)).toEqual([
    'The symptom',
    'Where to look',
    '`Billing.share` fails',
    '`Billing.split` calls `Billing.share`, and wraps the error in `IllegalStateException`',
    '`Billing.main` calls `Billing.split`',
    'The likely cause',
    'Where a fix would go',
  ])
  expect(stopText(tour, 'The likely cause')).toMatch(
    /passes `guests` to `Billing.share` as `people`.*`guests` comes from `args.length`/,
  )
})

it('reads .NET as it prints async frames, with and without symbols', async () => {
  const log = (
    place: (line: number) => string,
  ) => `Unhandled exception. System.InvalidOperationException: The refund failed
 ---> System.ArgumentException: A refund must be positive, not -5
   at Acme.Shop.Refunds.Check(Int32 amount)${place(11)}
   at Acme.Shop.Refunds.<RefundAsync>d__1.MoveNext()${place(19)}
   --- End of inner exception stack trace ---
   at Acme.Shop.Refunds.<RefundAsync>d__1.MoveNext()${place(23)}
--- End of stack trace from previous location ---
   at System.Runtime.CompilerServices.TaskAwaiter.ThrowForNonSuccess(Task task)
   at Acme.Shop.Refunds.Main()${place(29)}`
  for (const place of [(line: number) => ` in D:\\a\\1\\s\\net\\Refunds.cs:line ${line}`, () => ''])
    expect(framesOf(await follow(log(place)))).toEqual(REAL.mono[0])
})

it('finds the lines of an older build by what they say and call, and says so', async () => {
  for (const name of ['python', 'jvm', 'go'] as const) {
    const tour = await follow(
      logOf(name).replace(/(line |\.java:|\.go:)(\d+)/g, (_, word, line) => `${word}${Number(line) + 200}`),
    )
    expect(framesOf(tour).slice(0, 2)).toEqual(REAL[name][0].slice(0, 2))
    expect(tour.notes.join()).toContain('do not fit this commit')
  }
  expect((await follow(logOf('python'))).notes).toEqual([])
})

it("does not take a library's file for the repository's namesake", async () => {
  const log = `TypeError: no\n    at shippingCity (/srv/node_modules/geo/src/orders.js:2:1)\n    at checkout (/srv/web/src/main.ts:4:2)`
  expect(framesOf(await follow(log))).toEqual(['checkout:4'])
  await expect(follow(log.replace('web/src/main.ts', 'other/thing.ts'))).rejects.toThrow(
    /No frame of the trace is in this repository/,
  )
})

it('follows the error that recurs, and names the others', async () => {
  const tour = await follow([logOf('python'), logOf('jvm'), logOf('python'), logOf('rust')].join('\n'))
  expect(framesOf(tour)[0]).toBe('convert:9')
  expect(tour.stops[0]?.explanation).toMatch(/has this trace 2 times.*2 other errors/)
})

it("reads a library's error at the call that left the repository", async () => {
  const log =
    'Error: connect ECONNREFUSED\n    at connect (/srv/node_modules/pg/lib/client.js:9:1)\n    at checkout (/srv/web/src/main.ts:4:2)'
  const tour = await follow(log)
  expect(tour.stops[2]?.title).toBe('`checkout` fails in a call into `pg`')
  expect(causeOf(tour)).toBe("`placeOrder('ann@example.com')` got no answer from a service that it depends on.")
})

it('knows a recursion', async () => {
  const tour = await follow(
    `RangeError: Maximum call stack size exceeded${'\n    at climb (/app/web/src/session.ts:6:10)'.repeat(10)}`,
  )
  expect(causeOf(tour)).toBe('`climb` is called again and again, and nothing ends the recursion.')
})

describe('a bare message', () => {
  it('leads through the messages that wrap it to where its constant is returned', async () => {
    const tour = await follow('2026/03/01 10:00:00 cannot reserve hat: item is sold out')
    expect(framesOf(tour)).toEqual(['Store.take:24', 'Store.Reserve:30', 'main:9'])
    expect(causeOf(tour)).toBe('`Store.take` fails on purpose when `item.Stock == 0`.')
  })

  it('gives the values that were put into it', async () => {
    expect(JSON.stringify(await follow('A refund must be positive, not -12'))).toContain('`amount` was `-12`')
    expect(JSON.stringify(await follow('PriceError: No rate for order 81'))).toContain("`order['id']` was `81`")
  })

  it('is found through its key in a file of translations', async () => {
    expect(framesOf(await follow('The cart of Ann is locked for now'))).toEqual(['resume:2'])
  })

  it('is refused where no string spells it', async () => {
    await expect(follow('connection reset by peer')).rejects.toThrow(/no string in this repository spells/)
    await expect(follow(' \n')).rejects.toThrow(/nothing to follow/)
  })
})

it.each([
  ['Error: refused postgres://shop:s3cr:et@db/shop', 's3cr'],
  ['Error: bad Server=db;Password=opensesame;', 'opensesame'],
  ['Error: sent {"api_key":"plainwords"}', 'plainwords'],
  ['Error: with Authorization: Bearer abcdefgh', 'abcdefgh'],
  ['DB_PASSWORD=swordfish\nError: swordfish was refused', 'swordfish'],
  ['Error: Nobody is known by marmalade in this shop', 'marmalade'],
])('hides the secret in %j', async (header, secret) => {
  const tour = JSON.stringify(await follow(`${header}\n    at resume (/home/ann/web/src/session.ts:3:9)`))
  expect(tour).toContain('[hidden]')
  expect(tour).not.toMatch(new RegExp(`${secret}|/home/ann`))
})

it('names the commits that last touched the lines, but none that a shallow clone cuts short', async () => {
  const cause = stopText(await follow(logOf('python')), 'The likely cause')
  expect(cause).toMatch(/2026-01-01.*Open the shop/)
  expect(cause).not.toContain(rates.slice(0, 7))
  const shallow = scratchFolder()
  repo.git('clone', '-q', '--depth=1', '--no-local', repo.dir, shallow)
  const tour = await follow(logOf('python'), await openCodebase(shallow))
  expect(tour.notes).toEqual(['These lines are older than the history that this shallow clone has'])
})

it('reads a UTF-16 file from the command line, and keeps the id', async () => {
  const file = join(scratchFolder(), 'crash.log')
  writeFileSync(file, `\uFEFF${logOf('ruby')}`, 'utf16le')
  const [read, missing] = await Promise.all([
    runCli(['incident', file, '--id', 'INC-7', '--format', 'json', '--repo', repo.dir]),
    runCli(['incident', 'crash.log', '--repo', repo.dir]),
  ])
  expect(JSON.parse(read.stdout)).toMatchObject({
    title: 'Incident INC-7 — NoMethodError in Cart.discount',
    subject: { id: 'INC-7', focus: 'incident-INC-7' },
  })
  expect(missing).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('There is no file at crash.log'),
  })
})

describe('a Java trace through a bridge method and a maker of errors', () => {
  const source = `package app;
class Reader {
  static final Step<Integer> COUNT = new Step<Integer>() {
    public Integer read(int token) {
      return next(token);
    }
  };
  static int next(int token) {
    if (token < 0) throw unexpected("a count");
    return token;
  }
  static RuntimeException unexpected(String wanted) {
    return new IllegalStateException("Expected " + wanted.trim());
  }
  static Step<Long> other(Step<Long> inner) {
    return new Step<Long>() {
      public Long read(int token) { return inner.read(token); }
    };
  }
}
`
  const frames = ['Reader.unexpected:13', 'Reader.next:9', 'Reader$1.read:5', 'Reader$1.read:3']
  const log = `java.lang.IllegalStateException: Expected a count\n${frames.map((frame) => `\tat app.${frame.replace(':', '(Reader.java:')})`).join('\n')}`

  it('blames the line that throws, and invents no caller', async () => {
    const reader = new TestRepo()
    reader.commit({ 'app/Reader.java': source })
    const tour = await follow(log, await openCodebase(reader.dir))
    expect(framesOf(tour)).toEqual(['Reader.next:9', 'Reader.COUNT:5'])
    expect(causeOf(tour)).toBe('`Reader.next` fails on purpose when `token < 0`.')
    expect(tour.stops.map(({ title }) => title)).toContain('`read` in `Reader.COUNT` calls `Reader.next`')
    expect(JSON.stringify(tour)).not.toContain('do not fit this commit')
  })
})

it('names a wrong type, and the caller outside the repository that gave it', async () => {
  const jar = new TestRepo()
  jar.commit({ 'web/jar.py': 'def split(cookies):\n    return PATTERN.split(cookies)\n' })
  const log = `Traceback (most recent call last):\n  File "/srv/web/jar.py", line 2, in split\n    return PATTERN.split(cookies)\nTypeError: expected string or bytes-like object, got 'int'`
  const tour = await follow(log, await openCodebase(jar.dir))
  expect(causeOf(tour)).toBe('`PATTERN.split(cookies)` met a value of the wrong type.')
  expect(stopText(tour, 'Where a fix would go')).toContain('start in the code that calls `split`')
})
