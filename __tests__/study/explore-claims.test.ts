import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { study } from '../../src/commands/study.ts'
import { renderWrittenTour } from '../../src/formats/reading/written.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'
import { TestRepo } from '../support/repo.ts'

const long = (name: string) => `function ${name}() {\n${'  step()\n'.repeat(130)}}\n`
const repo = new TestRepo()
const commit = repo.commit({
  'go.mod': 'module example.com/desk\n',
  'main.go': `package main
import (
  "github.com/gin-gonic/gin"
  "example.com/desk/gate"
)
func main() {
  g := gin.New()
  door := gate.Door{}
  g.GET("/books", door.RequireCard, books)
  gate.ParseCard("")
}
func books(c *gin.Context) {}
`,
  'gate/door.go': `package gate
// Door is the way in for members.
type Door struct{}
func (d *Door) RequireCard(c any) {
  d.check(c)
}
type PageError struct{ Text string }
type CardError struct{}
func (e CardError) Error() string { return "" }
`,
  'gate/card.go': `package gate
// ParseCard reads the number off a card.
func ParseCard(text string) {
  trim(text)
  split(text)
  read(text)
}
`,
  'core/keys.rs': `pub(crate) fn shared() {}
fn own(text: Option<u8>) -> Result<u8, String> { Ok(text.ok_or_else(|| "No key".to_string())?) }
use serde::Serialize;
#[cfg(test)]
mod tests {
    use rstest::rstest;
}
pub struct Key;
impl TryFrom<u8> for Key {
    type Error = ();
    fn try_from(byte: u8) -> Result<Self, ()> { Ok(Key) }
}
`,
  'py/views.py': `from flask import Flask
app = Flask(__name__)
@app.get('/fines')
@login_required
def fines():
    # All of them
    return []
@app.post('/waive')
def waive():
    if not current_user.is_admin:
        abort(403)
`,
  'py/other.py': "from py.views import app\n@app.post('/notes')\ndef note():\n    pass\n",
  'core/Shelf.java': 'class Shelf {\n  private void dust() {}\n}\n',
  'web/faults.ts': `// web/faults.ts
// What can go wrong at the desk.

import { x } from 'x'
export interface SystemError extends Error { code: string }
export class LateError extends Error {}
/** Gets the fine. */
export function getFine() {}
/** Render returns and fines. */
export function Render() {}
`,
  'web/ours.ts': '// Copyright 2020 The Desk\nexport const a = 1\n',
  'web/static/picker.js': `/* Picker. Copyright (c) Someone Else */\n${long('theirPicker')}`,
  'web/static/desk.js': `/* Copyright 2024 The Desk */\n${long('ourDesk')}`,
  'web/static/bundle.js': 'var a=1;'.repeat(2000),
})

let codebase: Codebase
beforeAll(async () => {
  codebase = await Codebase.open(await GitRepository.open(repo.dir), commit, DEFAULT_SETTINGS)
})
afterAll(() => codebase.repository.close())

async function explore(target?: string) {
  return renderWrittenTour(await study(codebase, { command: 'explore', target }), { links: {} })
}

it('gives visibility in the words of the source', async () => {
  const page = await explore('keys.rs')
  expect(page).toContain('Exports `shared` and `Key`')
  expect(page).toContain('| `shared()` | function, `pub(crate)` |')
  expect(page).toMatch(/try_from\(byte\)` \| method \|/)
  expect(await explore('Shelf.java')).toMatch(/Exports `Shelf`[^]*method, `private`/)
})

it('counts as error types only those that can be raised', async () => {
  const [line = ''] = /It declares the error types.*? \(/.exec(await explore()) ?? []
  expect(line.match(/\w*Error/g)?.sort()).toEqual(['CardError', 'LateError'])
})

it('drops a header line that is the path, and words that repeat the name', async () => {
  const page = await explore('faults.ts')
  expect(page).toContain('“What can go wrong at the desk.”')
  expect(page).not.toContain('Gets the fine')
  expect(page).toContain('Render returns and fines.')
  expect(await explore('gate/')).toContain('`ParseCard(text)`: Reads the number off a card.')
})

it("leaves out minified scripts and those of others, and keeps the project's own", async () => {
  const page = await explore()
  expect(page).toContain('`ourDesk` has 132 lines (')
  expect(page).not.toContain('theirPicker')
  expect(page).toContain('10 source files')
  expect(await explore('web/static/')).toContain('another project’s: `bundle.js` and `picker.js`')
})

it('starts a module with what guards the routes', async () => {
  expect(await explore('gate/')).toContain(
    '**Start with**\n\n- `Door`: The way in for members. Routes pass through its `RequireCard`.',
  )
})

it('raises no alarm for a route that checks access itself, or has no guarded neighbor', async () => {
  const page = await explore()
  expect(page).toContain('4 endpoints')
  expect(page).not.toContain('No guard')
})

it("keeps tests' imports, combinators and comments out of the lists and the signature", async () => {
  const page = await explore('core/')
  expect(page).toContain('it imports `serde`.')
  expect(page).toMatch(/\| `"No key"` when/)
  expect(await explore('views.py:fines')).toContain('def fines():\n```')
})

it('words what is missing as not found', async () => {
  for (const page of [await explore(), await explore('core/')]) {
    expect(page).toContain('No test code was found by the usual names')
    expect(page).not.toMatch(/has no|Nothing is|No use|⚠️ No/)
  }
})
