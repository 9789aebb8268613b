import { execFileSync, spawnSync } from 'node:child_process'
import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { scratchFolder } from '../support/repo.ts'
import { Project } from './support.ts'

type Result = Awaited<ReturnType<Project['scratch']>>

describe('a Python project', () => {
  const project = new Project({
    'README.md': '# shop\n\nShop adds up what a customer buys.\n',
    'pyproject.toml': '[project]\nname = "shop"\n',
    'src/shop/__init__.py': '',
    'src/shop/money.py': `def format_cents(cents):
    """Writes an amount as dollars.

    >>> format_cents(1250)
    '$12.50'
    >>> format_cents(None)
    Traceback (most recent call last):
    ...
    TypeError
    """
    return f"\${cents / 100:.2f}"
`,
    'src/shop/disk.py': `import os


def _erase(path):
    os.remove(path)


def forget(path: str):
    _erase(path)
    return True


def shout(text: str):
    return text.upper()
`,
    'src/shop/cart.py': `from pathlib import Path
from .disk import forget
from .money import format_cents


class Cart:
    """What a customer is about to buy."""

    def __init__(self):
        self.prices = []

    def add_item(self, cents):
        if cents < 0:
            raise ValueError("no negative prices")
        self.prices.append(cents)

    def total(self):
        return sum(self.prices)

    def label(self):
        return format_cents(self.total())

    def discard(self):
        return forget("README.md")

    def stamp(self):
        return getattr(Path("stamp.txt"), "write_" + "text")("x")
`,
    'tests/conftest.py': `import contextlib
import pytest
from shop.cart import Cart


@pytest.fixture
def cart():
    with contextlib.nullcontext(Cart()) as made:
        yield made
        made.discard()
`,
    'tests/test_cart.py': `import pytest
from shop.cart import Cart
from shop.money import format_cents


@pytest.mark.parametrize("cents, expected", [(250, 250), (0, 0)])
def test_total(cart, cents, expected):
    cart.add_item(cents)
    assert cart.total() == expected


def test_refuses(cart):
    with pytest.raises(ValueError):
        cart.add_item(-1)


def test_label():
    cart = Cart()
    cart.add_item(100)
    assert cart.label() == "$9.99"
    assert format_cents(cart.total()) == "$1.00"


def test_discard():
    assert Cart().discard()


def test_stamp():
    assert Cart().stamp() == 1


def test_patched(monkeypatch):
    monkeypatch.setattr(Cart, "total", lambda self: 5)
    assert Cart().total() == 5
`,
  })
  let result: Result
  beforeAll(async () => void (result = await project.scratch()))

  it('gets a script for each key module, and one that composes them', () => {
    expect(result.names.toSorted()).toEqual(['01-cart.py', '02-disk.py', '03-money.py', '99-compose.py'])
    expect(project.read('01-cart.py')).toMatch(
      /^# MODULE: src\/shop\/cart.py\n# WHAT: Cart: What a customer is about to buy.\n# EXPECT: .+\n# ENTRY POINT: src\/shop\/cart.py:6\n[^]+\n# FINDINGS\n# - 3 of 4 examples/,
    )
    expect(project.read('99-compose.py')).toMatch(
      /^# COMPOSITION: .+\n# MODULES USED: .*cart.py.*money.py\n# SCENARIO: label\n/,
    )
  })

  it('takes inputs from tests with their fixtures, from doctests and from parameter types', () => {
    expect(result.output).toContain('      cents = 250\n      cart.add_item(cents)\n      cart.total() → 250')
    expect(result.output).toContain("format_cents(1250) → '$12.50'")
    expect(result.output).toContain(`shout("Hello, Wide World") → 'HELLO, WIDE WORLD'`)
    expect(result.output).toMatch(/format_cents\(None\)\n +→ raises TypeError/)
    expect(result.code).not.toMatch(/pytest|monkeypatch/)
  })

  it('calls nothing that deletes through its callees, and stops a write that it could not foresee', () => {
    expect(result.code).not.toMatch(/discard|forget/)
    expect(result.tutorial).toMatch(/Not called: `Cart.discard` and `forget`. Each can reach `os.remove\(path\)`/)
    expect(result.output).toContain('FAILED: Blocked: scratch blocked open(stamp.txt)')
    expect(project.strays()).toBe('')
  })

  it('writes the tutorial from what happened, not from what the tests say', () => {
    expect(result.tutorial.match(/^## .*/gm)).toEqual(
      ['Architecture Overview', 'Key Modules', 'How They Connect', 'Surprises', 'Dead Ends', 'Mental Model'].map(
        (title) => `## ${title}`,
      ),
    )
    expect(result.tutorial).toContain('4 scripts for 3 key modules: 3 succeeded.')
    expect(result.tutorial).toContain("`cart.label() is '$1.00', not '$9.99'`")
    expect(result.tutorial).toContain('`cart.add_item(-1)` raises `ValueError: no negative prices`')
    expect(result.tutorial).toMatch(/That ran code in 2 files/)
  })

  it('leaves scripts that a reader can rerun', () => {
    expect(execFileSync('python3', ['.scratch/03-money.py'], { cwd: project.dir, encoding: 'utf8' })).toContain(
      "→ '$12.50'",
    )
    expect(project.strays()).toBe('')
  })
})

describe('a TypeScript monorepo', () => {
  const project = new Project({
    '.gitignore': 'node_modules\n',
    'packages/tiny/package.json': '{\n  "name": "tiny"\n}\n',
    'packages/tiny/src/one.ts': 'export function one(n: number) {\n  return n\n}\n',
    'packages/shop/package.json': '{\n  "name": "shop"\n}\n',
    'packages/shop/src/index.ts': "export { Cart } from './cart'\n",
    'packages/shop/src/money.ts': `/**
 * Writes an amount as dollars.
 * @example
 * formatCents(1250) // '$12.50'
 */
export const formatCents = (cents: number): string => '$' + (cents / 100).toFixed(2)
`,
    'packages/shop/src/cart.ts': `import { formatCents } from './money'

export class Cart {
  private prices: number[] = []
  addItem(cents: number): void {
    if (cents < 0) throw new RangeError('no negative prices')
    this.prices.push(cents)
  }
  async label(): Promise<string> {
    return formatCents(this.prices.reduce((a, b) => a + b, 0))
  }
  submit() {
    return fetch('http://127.0.0.1:9/orders')
  }
}
`,
    'packages/shop/src/cart.test.ts': `import { beforeEach, describe, expect, it, vi } from 'vitest'
import { Cart } from 'shop'

describe('Cart', () => {
  const unused = [1, 2]
  let cart: Cart
  beforeEach(() => {
    cart = new Cart()
    cart.addItem(100)
  })
  it('adds up', async () => {
    cart.addItem(250 as number)
    await expect(cart.label()).resolves.toBe('$3.50')
  })
  it('refuses a refund', () => {
    expect(() => cart.addItem(-1)).toThrow()
  })
  it('submits', async () => {
    expect(await cart.submit()).toEqual({})
  })
  it('spies', () => {
    vi.spyOn(cart, 'label')
    expect(cart.label()).toBe(1)
  })
})
`,
  })

  it('says what is missing where the dependencies are not installed, and installs nothing', async () => {
    const { verdicts } = await project.scratch({ topic: 'money' })
    expect(verdicts).toEqual([
      expect.stringMatching(process.features.typescript ? /1 of 1/ : /neither esbuild nor typescript is installed/),
    ])
    expect(project.strays()).toBe('')
  })

  it("runs the tests' own steps with the project's esbuild, in the most central package", async () => {
    mkdirSync(join(project.dir, 'node_modules'))
    symlinkSync(resolve('node_modules/esbuild'), join(project.dir, 'node_modules/esbuild'))
    const { names, code, output, tutorial } = await project.scratch()
    expect(names).toEqual(['01-cart.ts', '02-money.ts', '99-compose.ts'])
    expect(output).toContain(
      "  let cart = new Cart()\n  cart.addItem(100)\n  cart.addItem(250)\n  await cart.label() → '$3.50'",
    )
    expect(output).toContain('cart.addItem(-1) → throws RangeError: no negative prices')
    expect(output).toContain("formatCents(1250) → '$12.50'")
    expect(output).toContain('RAN packages/shop/src/money.ts: formatCents')
    expect(code).not.toMatch(/submit|spyOn|unused|vitest/)
    expect(tutorial).toContain('The repository has 2 packages. This is about the most central, in `packages/shop/`.')
    expect(() => project.read('01-money.ts')).toThrow('ENOENT')
    expect(project.strays()).toBe('')
  })
})

describe('a Ruby project', () => {
  const project = new Project({
    'lib/shop.rb': "require 'shop/cart'\n",
    'lib/shop/cart.rb': `module Shop
  class Cart
    def initialize(prices)
      @prices = prices
    end

    def total
      @prices.sum
    end

    def average
      total / @prices.size
    end
  end
end
`,
    'spec/cart_spec.rb': `require 'spec_helper'

RSpec.describe Shop::Cart do
  subject(:cart) { described_class.new(prices) }
  let(:prices) { [100, 250] }

  it 'adds up' do
    expect(cart.total).to eq(350)
  end

  SAVED = File.read('cart.txt') unless defined?(SAVED)

  it 'is restored' do
    expect(described_class.new(SAVED).total).to eq(1)
  end

  context 'with nothing' do
    let(:prices) { [] }

    it 'has no average' do
      expect { cart.average }.to raise_error(ZeroDivisionError)
    end
  end
end
`,
  })

  it('turns each `let` into a variable, the innermost winning', async () => {
    const { code } = await project.scratch({ consent: undefined })
    expect(code).not.toContain('SAVED')
    expect(code).toContain(
      "  prices = [100, 250]\n  cart = Shop::Cart.new(prices)\n  show('cart.total', cart.total, 350)",
    )
    expect(code).toContain(
      "  prices = []\n  cart = Shop::Cart.new(prices)\n  show_error('cart.average') { cart.average }",
    )
  })

  it('runs them, or says that Ruby is missing', async () => {
    const { output, verdicts } = await project.scratch()
    const hasRuby = spawnSync('ruby', ['-v']).status === 0
    expect(hasRuby ? output : verdicts[0]).toMatch(hasRuby ? /cart.average → raises ZeroDivisionError/ : /needs `ruby`/)
  })
})

describe('a Go project', () => {
  const project = new Project({
    'go.mod': 'module shop\n',
    'cart/cart.go': `package cart

import "os"

func Total(a, b int) int {
	return a + b
}

func Forget() error {
	return os.Remove("cart.db")
}
`,
    'cart/cart_test.go': `package cart

import "testing"

func TestTotal(t *testing.T) {
	if Total(1, 2) != 3 {
		t.Fail()
	}
}

func TestForget(t *testing.T) {
	Forget()
}
`,
  })
  const tools = scratchFolder()
  symlinkSync(process.execPath, join(tools, 'node'))
  symlinkSync(execFileSync('which', ['git'], { encoding: 'utf8' }).trim(), join(tools, 'git'))

  it('reports a missing toolchain as a finding', async () => {
    const { tutorial } = await project.scratch({ env: { PATH: tools } })
    expect(project.said).toContain("      $ go test -count=1 -v -run '^TestTotal$' ./cart")
    expect(project.said.join()).not.toContain('TestForget')
    expect(tutorial).toMatch(/## Dead Ends\n\n- .*01-cart.cjs.* needs `go`, which is not installed/)
  })

  it('runs the toolchain offline, in a copy', async () => {
    const standIn = scratchFolder()
    writeFileSync(join(standIn, 'go'), '#!/bin/sh\necho built > built.txt\ntest -f go.mod && echo "ok with $GOPROXY"\n')
    chmodSync(join(standIn, 'go'), 0o755)
    const { tutorial } = await project.scratch({ env: { PATH: [standIn, tools].join(delimiter) } })
    expect(tutorial).toMatch(/func TestTotal[^]+\$ go test .*\nok with off\n/)
    expect(project.read('.work/copy/built.txt')).toBe('built\n')
    expect(project.strays()).toBe('')
  })
})

it('finds the tests of a module whose names are short, and calls only the other untested', async () => {
  const project = new Project({
    'sums.py': 'def add(a: int, b: int):\n    return a + b\n',
    'signs.py': 'def neg(a: int):\n    return -a\n',
    'halves.py': 'def halve(a: int):\n    return a / 2\n',
    'test_sums.py':
      'from signs import neg\nfrom sums import add\n\ndef test_adds():\n    assert add(20, neg(3)) == 17\n',
  })
  const { tutorial, code } = await project.scratch({ consent: undefined })
  expect(code).toContain('add(20, neg(3))')
  expect(tutorial).toContain('No test names anything in [`halves.py`](../halves.py).')
})
