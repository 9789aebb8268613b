/** One block of Markdown. The higher its `seam`, the better a file begins with it. */
export interface Chunk {
  text: string
  seam: number
}

/** A heading's is higher than these. */
export const SEAM = { lastResort: -1, plain: 0 }

const TABLE_HEAD = /^\|.*\n\|[ :|-]+\n/

/** Packs the chunks, in order, into runs of at most `most` characters, each cut at the best of its later seams. */
export function paginate<Item extends Chunk>(chunks: readonly Item[], most: number): Item[][] {
  const rest = chunks.flatMap((chunk) => fitted(chunk, Math.floor(most / 2)))
  const pages: Item[][] = []
  while (rest.length > 0) {
    let [size, cut, best] = [0, 1, -Infinity]
    for (const [index, { text }] of rest.entries()) {
      size += text.length + '\n\n'.length
      if (size > most) break
      const seam = rest[index + 1]?.seam ?? Infinity
      // No heading is worth a short page, unless it is the last.
      const worth = size < most / 3 && seam < Infinity ? SEAM.lastResort : seam
      if (worth >= best) [cut, best] = [index + 1, worth]
    }
    pages.push(rest.splice(0, cut))
  }
  return pages
}

/** Only a table or a list grows so long. It is cut between rows or items, and a table keeps its head. */
function fitted<Item extends Chunk>(chunk: Item, most: number): Item[] {
  if (chunk.text.length <= most || chunk.text.startsWith('```')) return [chunk]
  const head = TABLE_HEAD.exec(chunk.text)?.[0] ?? ''
  const texts: string[] = []
  for (const line of chunk.text.slice(head.length).split(/\n(?! )/)) {
    const last = texts.at(-1)
    if (last !== undefined && last.length + line.length < most) texts[texts.length - 1] = `${last}\n${line}`
    else texts.push(head + line)
  }
  return texts.map((text, index) => ({ ...chunk, text, seam: index === 0 ? chunk.seam : SEAM.plain }))
}
