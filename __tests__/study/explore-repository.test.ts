import { study } from '../../src/commands/study.ts'
import { renderWrittenTour } from '../../src/formats/reading/written.ts'
import type { Files } from '../support/repo.ts'
import { surveyed } from '../survey/facts/surveyed.ts'

function explore(files: Files): Promise<string> {
  return surveyed(files, async (codebase) =>
    renderWrittenTour(await study(codebase, { command: 'explore' }), { links: {} }),
  )
}

it('warns of text that is marked as safe, unless it is fixed or escaped first', async () => {
  const page = await explore({
    'tags.py':
      'def link(text):\n    return mark_safe(escape(text).strip())\n\ndef note(text):\n    return mark_safe(text)\n',
    'rule.py': 'def rule():\n    return mark_safe("<hr>")\n',
    'helper.rb': 'def title(text)\n  sanitize(text).html_safe\nend\n',
    'Note.tsx':
      'export const Note = ({ text }) => <p dangerouslySetInnerHTML={{ __html: DOMPurify.sanitize(text) }} />\n',
  })
  expect(page).toContain('marked as safe HTML, so the framework will not escape it, in `note` (')
})

it('tells the stack as packages, with no queue for a mediator, and the start by its function', async () => {
  const page = await explore({
    'Desk.csproj': `<Project><ItemGroup>
<PackageReference Include="MediatR" Version="12.0.0" />
<PackageReference Include="Npgsql" Version="8.0.0" />
</ItemGroup></Project>`,
    'Program.cs': 'class Program { static void Main() { Run(); } }',
  })
  expect(page).toContain(
    '- Among the packages that its manifests name\n  - Database: PostgreSQL\n- Starts at `Program.Main`',
  )
})

it('groups many variables by their first word, the largest family first', async () => {
  const names = [...Array.from({ length: 30 }, (_, index) => `A${index}`), 'MAIL_HOST', 'MAIL_PORT']
  const page = await explore({ 'settings.js': names.map((name) => `use(process.env.${name})\n`).join('') })
  expect(page).toContain('## Environment variables\n\n- `MAIL_HOST` and `MAIL_PORT` (')
})

it("reads no variable from a page's markup", async () => {
  const page = await explore({
    'Pages/Index.cshtml': '@page\n<script>show(`${TITLE}`)</script>',
    'Desk.cs': 'class Desk {}',
  })
  expect(page).not.toContain('TITLE')
})

it('counts a guard as one, whatever it is given', async () => {
  const page = await explore({
    'Books.cs': `public class BooksController {
  [HttpGet("/books"), Authorize] public void List() {}
  [HttpPost("/books"), Authorize(Roles = "staff")] public void Add() {}
}`,
  })
  expect(page).toContain('`Authorize` was found on 2 of the 2 known endpoints')
})
