import { UserError } from '../base/errors.ts'
import { INFERENCE } from '../base/prose.ts'
import type { Printable } from '../commands/renderers.ts'
import { type Blocks, bullets, codeSpan, heading, type Inline, lines, paragraph, prose } from '../formats/nodes.ts'
import { listingBlock } from '../formats/reading/listing.ts'
import { Sections } from '../formats/reading/sections.ts'
import { opening, stopBlocks } from '../formats/reading/written.ts'
import type { Neighbor } from '../tour/neighbors.ts'
import type { Stop } from '../tour/tour.ts'
import { Pager } from './pager.ts'

const CAVEAT = 'A model wrote this. Its names and lines were checked against the code; its reasoning was not.'
/** Its place, before the first stop. */
const OVERVIEW = -1

/** Shows the overview, then one stop at a time, until the reader quits. */
export async function runInteractive(toured: Printable): Promise<void> {
  const { stops } = toured.tour
  const sections = new Sections(toured.tour, toured, listingBlock)
  const contents = lines(stops.map((stop) => sections.heading(stop)))
  const pager = new Pager()
  try {
    for (let at = OVERVIEW, notice = ''; ;) {
      const stop = stops[at]
      const neighbors = (stop && toured.neighbors?.get(stop.id)) ?? []
      const keys = [
        at < stops.length - 1 && 'n next',
        stop && 'b back',
        'j jump',
        neighbors.length > 0 && 'o open caller/callee',
        stop && toured.answer && 'a ask',
        'q quit',
      ]
      pager.show(stop ? stopBlocks(sections, stop) : [opening(sections), contents])
      const key = await pager.key(
        [notice || (stop ? `${at + 1}/${stops.length}` : 'Overview'), ...keys].filter(Boolean).join(' · '),
      )
      notice = ''
      if (key === 'q') return
      if (['n', 'right', 'return', 'enter'].includes(key)) at = Math.min(at + 1, stops.length - 1)
      else if (['b', 'left'].includes(key)) at = Math.max(at - 1, OVERVIEW)
      else if (key === 'o' && neighbors.length > 0) notice = await openNeighbor(pager, neighbors)
      else if (key === 'a' && stop) notice = await ask(pager, toured, stop)
      else if (key === 'j') {
        pager.show(contents)
        const mark = (await pager.line('Jump to stop (then Enter):')).toLowerCase()
        const found = stops.findIndex(({ id }) => sections.view.mark(id) === mark)
        if (found >= 0) at = found
        else if (mark) notice = `There is no stop ${mark}`
      }
    }
  } catch (error) {
    if (!pager.interrupted.aborted) throw error
  } finally {
    pager.close()
  }
}

/** Returns what to tell the reader afterwards. */
async function openNeighbor(pager: Pager, neighbors: Neighbor[]): Promise<string> {
  pager.show(bullets(neighbors.map(nameOf), true))
  const typed = await pager.line('Open number (then Enter):')
  const neighbor = neighbors[Number(typed) - 1]
  if (!neighbor) return typed && `There is no number ${typed}`
  await showAside(pager, [heading(2, nameOf(neighbor)), listingBlock(neighbor.snippet)])
  return ''
}

async function ask(pager: Pager, { answer, excerpts, neighbors }: Printable, stop: Stop): Promise<string> {
  if (!answer) return 'Asking needs --model'
  const text = await pager.line('Ask about this stop (then Enter):')
  if (!text) return ''
  pager.say('Waiting for the model… Ctrl-C quits')
  const around = neighbors?.get(stop.id)?.map(({ snippet }) => snippet) ?? []
  const snippets = [...(excerpts?.get(stop.id) ?? stop.snippets), ...around]
  const reply = await answer({ text, stop, snippets, signal: pager.interrupted }).then(
    (paragraphs) => [...paragraphs, CAVEAT],
    (error: unknown) => {
      if (!(error instanceof UserError) || pager.interrupted.aborted) throw error
      return [`There is no answer, since ${error.message}.`]
    },
  )
  await showAside(pager, [heading(2, text), reply.map((part) => paragraph(prose(part)))])
  return ''
}

async function showAside(pager: Pager, content: Blocks): Promise<void> {
  pager.show(content)
  await pager.key('b back to the stop')
}

function nameOf({ relation, name, path, line, inferred }: Neighbor): Inline {
  const verb = relation === 'caller' ? 'Called by ' : 'Calls '
  return [verb, codeSpan(name), ' in ', codeSpan(`${path}:${line}`), inferred && ` ${INFERENCE}`]
}
