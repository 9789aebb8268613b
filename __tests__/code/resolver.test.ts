import type { Catalog } from '../../src/code/catalog.ts'
import { Resolver } from '../../src/code/resolver.ts'
import { parsed, resolved, searched } from './support.ts'

const cases: [string, Record<string, string>, string, string[]][] = [
  [
    'a default import under another name',
    { 'a.ts': 'function run() {}\nexport default run', 'b.ts': "import go from './a' // run\nconst f = () => go()" },
    'run',
    ['top → a.ts:1', 'f → a.ts:1'],
  ],
  [
    'a barrel file',
    {
      'x/a.ts': 'export function run() {}',
      'y/index.ts': "export { run } from '../x/a'",
      'b.ts': "import { run } from './y'\nconst f = () => run()",
    },
    'run',
    ['f → x/a.ts:1'],
  ],
  [
    'a CommonJS barrel of whole modules',
    {
      'x/a.js': 'const run = () => {}\nmodule.exports = { run }',
      'x/index.js': "// run\nmodule.exports.jobs = require('./a') // all of it",
      'b.js': "const { jobs } = require('./x')\nconst f = () => jobs.run()",
    },
    'run',
    ['f → x/a.js:1', 'top → x/a.js:1'],
  ],
  [
    'a workspace package, and not a library',
    {
      'core/src/a.ts': 'export function run() {}',
      'core/package.json': '{\n  "name": "@shop/core"\n}',
      'b.ts': "import { run } from '@shop/core'\nconst f = () => run()",
      'c.ts': "import { run } from '@other/core'\nconst g = () => run()",
    },
    'run',
    ['f → core/src/a.ts:1', 'g → nothing'],
  ],
  [
    'a variable that hides a function',
    { 'a.ts': 'function run() {}\nfunction f(run) { run() }\nfunction g() { { const run = 1 }\n run() }' },
    'run',
    ['f → nothing', 'f → nothing', 'g → nothing', 'g → a.ts:1'],
  ],
  [
    'an awaited result and a parameter property',
    {
      'a.ts':
        'class A { run() {} }\nasync function make(): Promise<A> {}\nclass B { constructor(private a: A) {}\n f() { this.a.run() }\n async g() { (await make()).run(); make().run() } }',
    },
    'run',
    ['f → a.ts:1', 'g → a.ts:1', 'g → nothing'],
  ],
  [
    'a package’s module, and not the standard one',
    {
      'shop/json.py': 'def dump(): pass',
      'shop/__init__.py': '',
      'a.py': 'import json\ndef f(): json.dump()\ndef g():\n    from shop import json\n    json.dump()',
    },
    'dump',
    ['f → nothing', 'g → shop/json.py:1'],
  ],
  [
    'a field set by the constructor, and a receiver passed by hand',
    {
      'a.py':
        'class A:\n    def run(self): pass\nclass B(A):\n    def __init__(self): self.a = A()\n    def f(self): self.a.run()\n    def g(self): A.run(self)\n    def h(self): super().run(1)',
    },
    'run',
    ['f → a.py:2', 'g → a.py:2', 'h → a.py:2!'],
  ],
  [
    'a Go package by its module’s path',
    {
      'api/a.go': 'package api\nfunc Get() {}',
      'go.mod': 'module example.com/shop',
      'b.go': 'package b\nimport "example.com/shop/api"\nfunc f() { api.Get() }',
      'c.go': 'package b\nimport "example.com/other/api"\nfunc g() { api.Get() }',
    },
    'Get',
    ['f → api/a.go:2', 'g → nothing'],
  ],
  [
    'an embedded struct, through files that never mention the name',
    {
      'a.go': 'package a\nfunc (b *Base) Run() {}',
      'b.go': 'package a\ntype Base struct{}\ntype Job struct{ *Base }\nfunc NewJob() (*Job, error) {}',
      'c.go': 'package a\nfunc f() { job, err := NewJob(); job.Run(); err.Run() }',
    },
    'Run',
    ['f → a.go:2', 'f → nothing'],
  ],
  [
    'the variable of the nearest block',
    {
      'a.go':
        'package a\nfunc (A) Run() {}\nfunc (B) Run() {}\nfunc f() { x := A{}; if x := (B{}); ok { x.Run() }; x.Run() }',
    },
    'Run',
    ['f → a.go:3', 'f → a.go:2'],
  ],
  [
    'Rust paths',
    {
      'src/a.rs': 'pub struct A;\nimpl A { pub fn make() -> Self { A }\n fn f() { Self::make(); } }',
      'Cargo.toml': '[package]\nname = "my-shop"',
      'src/b.rs': 'fn g() { crate::a::A::make(); Other::make(); }',
      'tests/c.rs': 'use my_shop::a::{self, A as B};\nfn h() { matches!(B::make(), _); }',
    },
    'make',
    ['f → src/a.rs:2', 'g → src/a.rs:2', 'g → nothing', 'h → src/a.rs:2'],
  ],
  [
    'overloads, inherited and statically imported',
    {
      'a/A.java': 'package a; public class A {\n static void run(String s) {}\n static void run(Job j) {} }',
      'b/B.java':
        'package b; import a.A; class B extends A {\n void run() {}\n void f() { run(); run("x"); run(find()); } }',
      'b/C.java': 'package b; import static a.A.run; class C { void g(Job job) { run(job); } }',
    },
    'run',
    ['f → b/B.java:2', 'f → a/A.java:2', 'f → nothing', 'g → a/A.java:3'],
  ],
  [
    'an extension function and a trailing lambda',
    {
      'a.kt': 'package a\nclass Cart\nfun Cart.visit(n: Int, block: () -> Unit) {}',
      'b.kt':
        'package b\nimport a.Cart\nimport a.visit\nfun f(cart: Cart, other: Other) {\n cart.visit(1) { }\n other.visit(1) { }\n}',
    },
    'visit',
    ['f → a.kt:3', 'f → nothing'],
  ],
  [
    'C# namespaces, partial classes and extensions',
    {
      'A.cs':
        'namespace Shop { partial class A { void Run() {} }\n static class More { public static void Run(this string s) {} } }',
      'B.cs': 'namespace Shop { partial class A { void F(string s) { Run(); s.Run(); } } }',
      'C.cs': 'namespace Other { class C { void G(A a) { a.Run(); } } }',
    },
    'Run',
    ['F → A.cs:1', 'F → A.cs:2', 'G → nothing'],
  ],
  [
    'a static function only in its file',
    { 'a.c': 'static void run(void) {}\nvoid f(void) { run(); }', 'b.c': 'void g(void) { run(); }' },
    'run',
    ['f → a.c:1', 'g → nothing'],
  ],
  [
    'a field that only the header declares',
    {
      'log.cc': 'void Log::Add(int a) {}',
      'log.h': 'struct Log { void Add(int a); };',
      'job.h': 'struct Log;\nstruct Job { Log* log_; };',
      'job.cc': 'void Job::F() { log_->Add(); std::Add(1); }',
    },
    'Add',
    ['F → log.cc:1!', 'F → nothing'],
  ],
  [
    'a mixin, and a class’s own method',
    {
      'a.rb': 'module Shop\n module Runs\n  def run; end\n end\nend',
      'b.rb':
        'module Shop\n class Job\n  include Runs\n  def self.run; end\n  def f = run\n end\nend\ndef g = Shop::Job.run\ndef h = Shop::Job.new.run',
    },
    'run',
    ['f → a.rb:3', 'g → b.rb:4', 'h → a.rb:3'],
  ],
  [
    'a promoted property',
    {
      'A.php': '<?php namespace Shop; class A { function run() {} }',
      'B.php':
        '<?php namespace App; class B { function __construct(private \\Shop\\A $a) {}\n function f() { $this->a->run(); run(); } }',
    },
    'run',
    ['f → A.php:1', 'f → nothing'],
  ],
  [
    'arities, defaults, captures and imports',
    {
      'a.ex': 'defmodule Shop.A do\n def run(a), do: a\n def run(a, b, c \\\\ 1), do: a\nend',
      'b.ex':
        'defmodule B do\n import Shop.A\n def f(x), do: x |> run(2)\n def g, do: &Shop.A.run/1\n def h(x), do: x |> run\n def i, do: Other.run(1)\nend',
    },
    'run',
    ['f → a.ex:3', 'g → a.ex:2', 'h → a.ex:2', 'i → nothing'],
  ],
  [
    'types that extend each other',
    {
      'a.ts':
        'class A extends B { f() { this.run() } }\nclass B extends A {}\nconst x = y.z, y = x.z\nconst g = () => x.run()',
    },
    'run',
    ['f → nothing', 'g → nothing'],
  ],
]

test.each(cases)('resolves %s', async (_, files, name, expected) => {
  expect(await resolved(files, [name])).toEqual(expected)
})

test.each([
  [
    'a.ts',
    'export class A { gone() {} }',
    'export class A {}',
    'b.ts',
    "import { A } from './a'\nconst f = (a: A) => a.gone()",
  ],
  [
    'a.go',
    'package a\ntype A int\nfunc (a A) gone() {}',
    'package a\ntype A int',
    'b.go',
    'package a\nfunc f(a A) { a.gone() }',
  ],
  ['A.java', 'class A { void gone() {} }', 'class A {}', 'B.java', 'class B extends A { void f() { gone(); } }'],
])('finds a symbol in the old version of %s', async (path, before, after, userPath, user) => {
  const workspace = await searched({ [path]: after, [userPath]: user }, ['gone'])
  const file = await parsed(path, before)
  const ghosts = file.symbols.filter(({ shortName }) => shortName === 'gone').map((symbol) => ({ symbol, file }))
  const catalog: Catalog = {
    version: workspace.version,
    named: (name) => (name === 'gone' ? ghosts : workspace.named(name)),
    isComplete: (name) => workspace.isComplete(name),
  }
  const found = workspace.referencesTo(new Set(['gone'])).map((reference) => new Resolver(catalog).resolve(reference))
  expect(found.map((each) => [each?.symbol === ghosts[0]?.symbol, each?.inferred])).toEqual([[true, false]])
})
