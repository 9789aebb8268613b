/** The same small shop in every language. */
export interface Sample {
  language: string
  /** The first file declares `total`, and `clear` has two definitions. The second calls both, in three ways. */
  files: Record<string, string>
  total: string
  clear: string
  symbols: string[]
  parameters?: string[]
  imports: string[]
  /** The call in the loop, with its receiver and its number of arguments. */
  call: string
  statements: string
  /** False where the language has no methods, so that nothing is matched by name alone. */
  guesses: boolean
  /** The path and text of a file with a test that runs and one that is skipped, and their names. */
  tests: { path: string; text: string; names: string[] }
}

export const SAMPLES: Sample[] = [
  {
    language: 'TypeScript',
    files: {
      'src/cart.ts': `import { ledger } from 'books'
export const LIMIT = 5
export class Cart {
  /** Adds it up. */
  netTotal(price: number, count: number) {
    if (count > LIMIT) throw new Error('too many')
    for (const item of this.items) ledger.record(item, count)
    const sum = price * count
    return sum
  }
  clearAll() {}
}
class Bin {
  clearAll() {}
}
`,
      'src/app.ts': `import { Cart } from './cart'
function typed(cart: Cart) { cart.netTotal(1, 2) }
function untyped() { find().netTotal(1, 2) }
function ambiguous() { find().clearAll() }
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'constant LIMIT 2-2',
      'class Cart 3-12',
      'method Cart.netTotal 5-10',
      'method Cart.clearAll 11-11',
      'class Bin 13-15',
      'method Bin.clearAll 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart.test.ts',
      text: `describe('cart', () => {
  it('adds', () => {})
  it.skip('waits', () => {})
})
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'TSX',
    files: {
      'src/cart.tsx': `import { ledger } from 'books'
export const LIMIT = 5
export class Cart {
  /** Adds it up. */
  netTotal(price: number, count: number) {
    if (count > LIMIT) throw new Error('too many')
    for (const item of this.items) ledger.record(item, count)
    const sum = price * count
    return sum
  }
  clearAll() {}
}
class Bin {
  clearAll() {}
}
`,
      'src/app.tsx': `import { Cart } from './cart'
function typed(cart: Cart) { cart.netTotal(1, 2) }
function untyped() { find().netTotal(1, 2) }
function ambiguous() { find().clearAll() }

export const View = () => <Cart title="x" />
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'constant LIMIT 2-2',
      'class Cart 3-12',
      'method Cart.netTotal 5-10',
      'method Cart.clearAll 11-11',
      'class Bin 13-15',
      'method Bin.clearAll 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart.test.tsx',
      text: `describe('cart', () => {
  it('adds', () => {})
  it.skip('waits', () => {})
})
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'JavaScript',
    files: {
      'src/cart.js': `import { ledger } from 'books'
export const LIMIT = 5
export class Cart {
  /** Adds it up. */
  netTotal(price, count) {
    if (count > LIMIT) throw new Error('too many')
    for (const item of this.items) ledger.record(item, count)
    const sum = price * count
    return sum
  }
  clearAll() {}
}
class Bin {
  clearAll() {}
}
`,
      'src/app.js': `import { Cart } from './cart'
function typed() { const cart = new Cart(); cart.netTotal(1, 2) }
function untyped() { find().netTotal(1, 2) }
function ambiguous() { find().clearAll() }
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'constant LIMIT 2-2',
      'class Cart 3-12',
      'method Cart.netTotal 5-10',
      'method Cart.clearAll 11-11',
      'class Bin 13-15',
      'method Bin.clearAll 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart.test.js',
      text: `describe('cart', () => {
  it('adds', () => {})
  it.skip('waits', () => {})
})
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'JSX',
    files: {
      'src/cart.jsx': `import { ledger } from 'books'
export const LIMIT = 5
export class Cart {
  /** Adds it up. */
  netTotal(price, count) {
    if (count > LIMIT) throw new Error('too many')
    for (const item of this.items) ledger.record(item, count)
    const sum = price * count
    return sum
  }
  clearAll() {}
}
class Bin {
  clearAll() {}
}
`,
      'src/app.jsx': `import { Cart } from './cart'
function typed() { const cart = new Cart(); cart.netTotal(1, 2) }
function untyped() { find().netTotal(1, 2) }
function ambiguous() { find().clearAll() }

export const View = () => <Cart title="x" />
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'constant LIMIT 2-2',
      'class Cart 3-12',
      'method Cart.netTotal 5-10',
      'method Cart.clearAll 11-11',
      'class Bin 13-15',
      'method Bin.clearAll 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart.test.jsx',
      text: `describe('cart', () => {
  it('adds', () => {})
  it.skip('waits', () => {})
})
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'Python',
    files: {
      'shop/cart.py': `from books import ledger
LIMIT = 5
class Cart:
    def net_total(self, price, count):
        """Adds it up."""
        if count > LIMIT:
            raise ValueError("too many")
        for item in self.items:
            ledger.record(item, count)
        sum = price * count
        return sum
    def clear_all(self): pass
class Bin:
    def clear_all(self): pass
`,
      'shop/app.py': `from .cart import Cart
def typed(cart: Cart): cart.net_total(1, 2)
def untyped(): find().net_total(1, 2)
def ambiguous(): find().clear_all()
`,
    },
    total: 'net_total',
    clear: 'clear_all',
    symbols: [
      'constant LIMIT 2-2',
      'class Cart 3-12',
      'method Cart.net_total 4-11',
      'method Cart.clear_all 12-12',
      'class Bin 13-14',
      'method Bin.clear_all 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'test_cart.py',
      text: `def test_adds(): pass
@pytest.mark.skip
def test_waits(): pass
`,
      names: ['test_adds', 'test_waits'],
    },
  },
  {
    language: 'Go',
    files: {
      'cart/cart.go': `package cart
import "example.com/books/ledger"
const Limit = 5
type Cart struct{ items []int }
// Adds it up.
func (c *Cart) NetTotal(price, count int) int {
  if count > Limit { panic("too many") }
  for _, item := range c.items { ledger.Record(item, count) }
  sum := price * count
  return sum
}
func (c *Cart) ClearAll() {}
func (b Bin) ClearAll() {}
`,
      'app.go': `package main
import "example.com/shop/cart"
func typed(c *cart.Cart) { c.NetTotal(1, 2) }
func untyped() { find().NetTotal(1, 2) }
func ambiguous() { find().ClearAll() }
`,
      'go.mod': 'module example.com/shop\n',
    },
    total: 'NetTotal',
    clear: 'ClearAll',
    symbols: [
      'constant Limit 3-3',
      'struct Cart 4-4',
      'field Cart.items 4-4',
      'method Cart.NetTotal 6-11',
      'method Cart.ClearAll 12-12',
      'method Bin.ClearAll 13-13',
    ],
    parameters: ['price', 'count'],
    imports: ['example.com/books/ledger'],
    call: 'ledger.Record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart_test.go',
      text: `package cart
func TestAdds(t *testing.T) { if slow { t.Skip() } }
func TestWaits(t *testing.T) { t.Skip("later") }
func TestMain(m *testing.M) {}
`,
      names: ['TestAdds', 'TestWaits'],
    },
  },
  {
    language: 'Rust',
    files: {
      'src/cart.rs': `use books::ledger;
const LIMIT: u32 = 5;
pub struct Cart { items: Vec<u32> }
impl Cart {
    /// Adds it up.
    pub fn net_total(&self, price: u32, count: u32) -> u32 {
        if count > LIMIT { panic!("too many"); }
        for item in &self.items { ledger::record(item, count); }
        let sum = price * count;
        sum
    }
    pub fn clear_all(&self) {}
}
impl Bin { pub fn clear_all(&self) {} }
`,
      'src/app.rs': `use crate::{cart::Cart, find};
fn typed(cart: &Cart) { assert_eq!(cart.net_total(1, 2), 2); }
fn untyped() { find().net_total(1, 2); }
fn ambiguous() { find().clear_all(); }
`,
    },
    total: 'net_total',
    clear: 'clear_all',
    symbols: [
      'constant LIMIT 2-2',
      'struct Cart 3-3',
      'field Cart.items 3-3',
      'method Cart.net_total 6-11',
      'method Cart.clear_all 12-12',
      'method Bin.clear_all 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'src/lib.rs',
      text: `#[cfg(test)]
mod tests {
    #[test]
    fn adds() {}
    #[test]
    #[ignore]
    fn waits() {}
    fn helper() {}
}
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'Java',
    files: {
      'shop/Cart.java': `package shop;
import books.Ledger;
public class Cart {
  static final int LIMIT = 5;
  /** Adds it up. */
  public int netTotal(int price, int count) {
    if (count > LIMIT) throw new Error("too many");
    for (int item : items) ledger.record(item, count);
    int sum = price * count;
    return sum;
  }
  public void clearAll() {}
  private int[] items;
}
class Bin { void clearAll() {} }
`,
      'app/App.java': `package app;
import shop.Cart;
class App {
  void typed(Cart cart) { cart.netTotal(1, 2); }
  void untyped() { find().netTotal(1, 2); }
  void ambiguous() { find().clearAll(); }
}
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'class Cart 3-14',
      'constant Cart.LIMIT 4-4',
      'method Cart.netTotal 6-11',
      'method Cart.clearAll 12-12',
      'field Cart.items 13-13',
      'class Bin 15-15',
      'method Bin.clearAll 15-15',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'CartTest.java',
      text: `class CartTest {
  @Test void adds() {}
  @Test @Disabled("later") void waits() {}
  void helper() {}
}
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'Kotlin',
    files: {
      'shop/Cart.kt': `package shop
import books.ledger
class Cart {
  val limit = 5
  /** Adds it up. */
  fun netTotal(price: Int, count: Int): Int {
    if (count > limit) throw Error("too many")
    for (item in items) ledger.record(item, count)
    val sum = price * count
    return sum
  }
  fun clearAll() {}
  val items = listOf(1)
}
class Bin {
  fun clearAll() {}
}
`,
      'app/App.kt': `package app
import shop.Cart
fun typed(cart: Cart) = cart.netTotal(1, 2)
fun untyped() = find().netTotal(1, 2)
fun ambiguous() = find().clearAll()
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'class Cart 3-14',
      'field Cart.limit 4-4',
      'method Cart.netTotal 6-11',
      'method Cart.clearAll 12-12',
      'field Cart.items 13-13',
      'class Bin 15-17',
      'method Bin.clearAll 16-16',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'CartTest.kt',
      text: `class CartTest {
  @Test fun \`adds up\`() {}
  @Ignore @Test fun waits() {}
}
`,
      names: ['adds up', 'waits'],
    },
  },
  {
    language: 'C#',
    files: {
      'Shop/Cart.cs': `using Books;
namespace Shop;
public class Cart {
  const int Limit = 5;
  /// <summary>Adds it up.</summary>
  public int NetTotal(int price, int count) {
    if (count > Limit) throw new Exception("too many");
    foreach (var item in items) ledger.Record(item, count);
    var sum = price * count;
    return sum;
  }
  public void ClearAll() {}
  int[] items;
}
class Bin { public void ClearAll() {} }
`,
      'App.cs': `using Shop;
class App {
  void typed(Cart cart) { cart.NetTotal(1, 2); }
  void untyped() { Find().NetTotal(1, 2); }
  void ambiguous() { Find().ClearAll(); }
}
`,
    },
    total: 'NetTotal',
    clear: 'ClearAll',
    symbols: [
      'class Cart 3-14',
      'constant Cart.Limit 4-4',
      'method Cart.NetTotal 6-11',
      'method Cart.ClearAll 12-12',
      'field Cart.items 13-13',
      'class Bin 15-15',
      'method Bin.ClearAll 15-15',
    ],
    parameters: ['price', 'count'],
    imports: ['Books'],
    call: 'ledger.Record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'CartTest.cs',
      text: `class CartTest {
  [Fact] void Adds() {}
  [Fact(Skip = "later")] void Waits() {}
}
`,
      names: ['Adds', 'Waits'],
    },
  },
  {
    language: 'C',
    files: {
      'cart.c': `#include "books.h"
#define LIMIT 5
/* Adds it up. */
int net_total(int price, int count) {
  if (count > LIMIT) return fail("too many");
  while (item--) ledger->record(item, count);
  int sum = price * count;
  return sum;
}
void clear_all(void) {}
`,
      'app.c': `#include "cart.h"
void typed(void) { net_total(1, 2); }
void untyped(struct ops *ops) { ops->net_total(1, 2); }
void ambiguous(void) { clear_all(); }
`,
      'cart.h': 'int net_total(int price, int count);\n',
      'bin.c': 'void clear_all(void) {}\n',
    },
    total: 'net_total',
    clear: 'clear_all',
    symbols: ['constant LIMIT 2-2', 'function net_total 4-9', 'function clear_all 10-10'],
    parameters: ['price', 'count'],
    imports: ['books.h'],
    call: 'ledger.record/2',
    statements: 'if{return} while{do} assign return',
    guesses: false,
    tests: {
      path: 'cart_test.c',
      text: `TEST(cart, adds) {}
TEST(cart, DISABLED_waits) {}
`,
      names: ['cart.adds', 'cart.DISABLED_waits'],
    },
  },
  {
    language: 'C++',
    files: {
      'cart.cc': `#include "cart.h"
const int kLimit = 5;
// Adds it up.
int Cart::NetTotal(int price, int count) {
  if (count > kLimit) throw Error("too many");
  for (int item : items_) ledger.Record(item, count);
  int sum = price * count;
  return sum;
}
void Cart::ClearAll() {}
void Bin::ClearAll() {}
`,
      'app.cc': `#include "cart.h"
void typed(const Cart& cart) { cart.NetTotal(1); }
void untyped() { Find()->NetTotal(1, 2); }
void ambiguous() { Find()->ClearAll(); }
`,
      'cart.h': `class SHOP_API Cart {
 public:
  int NetTotal(int price, int count = 1);
};
`,
    },
    total: 'NetTotal',
    clear: 'ClearAll',
    symbols: [
      'constant kLimit 2-2',
      'method Cart.NetTotal 4-9',
      'method Cart.ClearAll 10-10',
      'method Bin.ClearAll 11-11',
    ],
    parameters: ['price', 'count'],
    imports: ['cart.h'],
    call: 'ledger.Record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart_test.cc',
      text: `TEST_CASE("adds up") {}
TEST_F(CartTest, Waits) { GTEST_SKIP(); }
`,
      names: ['adds up', 'CartTest.Waits'],
    },
  },
  {
    language: 'Ruby',
    files: {
      'lib/cart.rb': `require 'books'
LIMIT = 5
class Cart
  # Adds it up.
  def net_total(price, count)
    raise 'too many' if count > LIMIT
    @items.each { |item| ledger.record(item, count) }
    sum = price * count
    sum
  end
  def clear_all; end
end
class Bin
  def clear_all; end
end
`,
      'lib/app.rb': `require_relative 'cart'
def typed
  cart = Cart.new
  cart.net_total(1, 2)
end
def untyped = find.net_total(1, 2)
def ambiguous = find.clear_all
`,
    },
    total: 'net_total',
    clear: 'clear_all',
    symbols: [
      'constant LIMIT 2-2',
      'class Cart 3-12',
      'method Cart.net_total 5-10',
      'method Cart.clear_all 11-11',
      'class Bin 13-15',
      'method Bin.clear_all 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['books'],
    call: 'ledger.record/2',
    statements: 'if{throw} do{closure:do} assign return',
    guesses: true,
    tests: {
      path: 'cart_spec.rb',
      text: `RSpec.describe Cart do
  it('adds') { run }
  xit 'waits' do
  end
end
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'PHP',
    files: {
      'src/Cart.php': `<?php namespace Shop;
use Books\\Ledger;
class Cart {
  const LIMIT = 5;
  /** Adds it up. */
  public function netTotal(int $price, int $count): int {
    if ($count > self::LIMIT) throw new Error('too many');
    foreach ($this->items as $item) $ledger->record($item, $count);
    $sum = $price * $count;
    return $sum;
  }
  public function clearAll() {}
  private array $items;
}
class Bin { function clearAll() {} }
`,
      'app.php': `<?php
use Shop\\Cart as Basket;
function typed(Basket $cart) { $cart->netTotal(1, 2); }
function untyped() { find()->netTotal(1, 2); }
function ambiguous() { find()->clearAll(); }
`,
    },
    total: 'netTotal',
    clear: 'clearAll',
    symbols: [
      'class Cart 3-14',
      'constant Cart.LIMIT 4-4',
      'method Cart.netTotal 6-11',
      'method Cart.clearAll 12-12',
      'field Cart.items 13-13',
      'class Bin 15-15',
      'method Bin.clearAll 15-15',
    ],
    parameters: ['$price', '$count'],
    imports: ['Books'],
    call: '$ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'CartTest.php',
      text: `<?php class CartTest {
  /** @test */
  function adds() {}
  function testWaits() { $this->markTestSkipped(); }
}
`,
      names: ['adds', 'testWaits'],
    },
  },
  {
    language: 'Elixir',
    files: {
      'lib/cart.ex': `defmodule Shop.Cart do
  alias Books.Ledger
  @limit 5
  @doc "Adds it up."
  def net_total(price, count) do
    if count > @limit, do: raise("too many")
    for item <- items(), do: Ledger.record(item, count)
    sum = price * count
    sum
  end
  def clear_all, do: :ok
end
defmodule Shop.Bin do
  def clear_all, do: :ok
end
`,
      'lib/app.ex': `defmodule App do
  alias Shop.{Bin, Cart}
  def typed, do: 1 |> Cart.net_total(2)
  def untyped(module), do: module.net_total(1, 2)
  def ambiguous(module), do: module.clear_all()
end
`,
    },
    total: 'net_total',
    clear: 'clear_all',
    symbols: [
      'module Shop.Cart 1-12',
      'constant Shop.Cart.limit 3-3',
      'function Shop.Cart.net_total 5-10',
      'function Shop.Cart.clear_all 11-11',
      'module Shop.Bin 13-15',
      'function Shop.Bin.clear_all 14-14',
    ],
    parameters: ['price', 'count'],
    imports: ['Books.Ledger'],
    call: 'Ledger.record/2',
    statements: 'if{throw} for{do} assign return',
    guesses: true,
    tests: {
      path: 'cart_test.exs',
      text: `defmodule CartTest do
  test "adds" do
  end
  @tag :skip
  test "waits" do
  end
end
`,
      names: ['adds', 'waits'],
    },
  },
  {
    language: 'Bash',
    files: {
      'cart.sh': `source ./books.sh
LIMIT=5
# Adds it up.
net_total() {
  if ((count > LIMIT)); then echo "too many"; exit 1; fi
  for item in $items; do record "$item" "$count"; done
  local sum=$((price * count))
  return "$sum"
}
clear_all() { :; }
`,
      'app.sh': `source "$(dirname "$0")/cart.sh"
source ./bin.sh
typed() { net_total 1 2; }
untyped() { echo net_total; }
ambiguous() { clear_all; }
`,
      'bin.sh': 'clear_all() { :; }\n',
    },
    total: 'net_total',
    clear: 'clear_all',
    symbols: ['constant LIMIT 2-2', 'function net_total 4-9', 'function clear_all 10-10'],
    imports: ['./books.sh'],
    call: 'record/2',
    statements: 'if{do throw} for{do} assign return',
    guesses: false,
    tests: {
      path: 'cart.bats',
      text: `@test "adds up" {
  run net_total
}
@test "waits" {
  skip
}
`,
      names: ['adds up', 'waits'],
    },
  },
]
