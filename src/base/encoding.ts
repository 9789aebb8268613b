/** How much of a text's start tells its encoding. */
export const SAMPLE_BYTES = 400
/** In hex: gzip and zip. */
const ARCHIVE = /^(?:1f8b|504b0304)/

/**
 * Nothing for what is text in neither UTF-8 nor UTF-16. PowerShell writes UTF-16, and a part cut from such a file has no
 * mark but the zero halves of its characters.
 */
export function encodingOf(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | undefined {
  const start = bytes.subarray(0, SAMPLE_BYTES)
  const zerosAt = (side: number): number => start.filter((byte, index) => index % 2 === side && byte === 0).length
  const [even, odd] = [zerosAt(0), zerosAt(1)]
  const mark = start.toString('hex', 0, 4)
  if (Math.min(even, odd) > start.length / 8 || ARCHIVE.test(mark)) return undefined
  if (mark.startsWith('fffe') || odd > start.length / 4) return 'utf-16le'
  if (mark.startsWith('feff') || even > start.length / 4) return 'utf-16be'
  return even + odd > 1 ? undefined : 'utf-8'
}
