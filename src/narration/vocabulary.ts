import { cached, groupBy } from '../base/collections.ts'
import { plainText, type Prose } from '../base/prose.ts'
import type { StopEvidence } from './evidence.ts'

/** Code may return one of these without spelling it out. */
const PLAIN_VALUE = /^(true|false|null|undefined|nil|None|True|False)$/
/** Code seldom spells out the command or the flag that reaches it, so the authors' word is taken for those. */
const COMMAND_LINE = /^(--[a-z-]+|[a-z]+( [a-z-]+)+)$/
const CALL_OR_GENERIC = /^(.+?)(?:<([\w, ]+)>|\((?:…|\.\.\.)?\))$/
/** How much an ellipsis in a quotation may stand for. */
const LONGEST_GAP = 400

/** Answers whether some evidence holds a name, a path, a piece of code, a number or a line. */
export class Vocabulary {
  readonly #paths: string[]
  readonly #names: string[]
  /** Each as its tokens, so that spacing does not matter and half a name is no match. */
  readonly #passages: string[]
  readonly #words: Set<string>
  readonly #numbers: Set<string>
  readonly #quotable: string
  readonly #lines = new Map<string, Set<number>>()

  /** `facts` are evidence beside the stops. `sayings` may be quoted, but prove no name. */
  constructor(stops: readonly StopEvidence[], facts: readonly Prose[], sayings: readonly string[]) {
    const files = stops.flatMap(({ code }) => [...groupBy(code, ({ path }) => path).values()])
    const texts = [
      ...files.flatMap((lines) =>
        ['+', '-'].map((other) => lines.flatMap(({ mark, text }) => (mark === other ? [] : text)).join('\n')),
      ),
      ...[...facts, ...stops.flatMap((stop) => [stop.title, ...stop.facts.map(({ text }) => text)])].map(plainText),
    ]
    this.#paths = stops.flatMap(({ paths }) => paths)
    this.#names = stops.flatMap(({ names }) => names.map((name) => `.${dotted(name)}`))
    this.#passages = texts.map(tokenized)
    const all = [...texts, ...this.#paths].join('\n')
    this.#words = new Set(all.toLowerCase().match(/[a-z\d]+/g))
    this.#numbers = new Set([...numbersIn(all), ...(all.match(/\d+/g) ?? [])])
    const whys = stops.map(({ why = '' }) => why)
    this.#quotable = [...texts, ...whys, ...sayings].map((text) => tokenized(plainText(text).toLowerCase())).join('\n')
    for (const { path, line } of stops.flatMap(({ code, facts }) => [...code, ...facts])) {
      if (path !== undefined && line !== undefined) cached(this.#lines, path, () => new Set()).add(line)
    }
  }

  /** A path, a name or code. An ellipsis may stand for some of the code, and `()` for a call's arguments. */
  hasCode(text: string): boolean {
    if (PLAIN_VALUE.test(text) || this.#hasPath(text) || this.#hasName(text) || this.#hasPassage(text)) return true
    // A tag may be named without its attributes, and a doc comment writes `Cart.total` as `Cart#total`.
    const spellings = [text.replace(/^(<[\w.-]+) ?\/?>$/, '$1'), text.replace(/\.(\w+)$/, '#$1')]
    if (spellings.some((spelling) => this.#hasPassage(spelling))) return true
    if (COMMAND_LINE.test(text)) return this.hasQuotation(text)
    const [, name = '', types] = CALL_OR_GENERIC.exec(text) ?? []
    if (name === '' || (types !== undefined && !types.split(',').every((type) => this.#hasPassage(type)))) return false
    return this.#hasName(name) || this.#hasPassage(`${name}<`) || (types === undefined && this.#hasPassage(`${name}(`))
  }

  /** In any letter case, as prose writes `WebSocket` for `websocket`. */
  hasWord(word: string): boolean {
    return this.#words.has(word.toLowerCase())
  }

  hasQuotation(text: string): boolean {
    return this.#quotable.includes(tokenized(text.toLowerCase())) || this.#hasPath(text)
  }

  hasNumber(number: string): boolean {
    return this.#numbers.has(number)
  }

  /** In the file whose path ends so, or else in any. */
  hasLine(line: number, ending?: string): boolean {
    const isMeant = (path: string): boolean => ending === undefined || `/${path}`.endsWith(`/${ending}`)
    return [...this.#lines].some(([path, lines]) => isMeant(path) && lines.has(line))
  }

  isFile(ending: string): boolean {
    return this.#paths.some((path) => `/${path}`.endsWith(`/${ending}`))
  }

  isFolder(name: string): boolean {
    return this.#paths.some((path) => `/${path}`.includes(`/${name}/`))
  }

  #hasName(name: string): boolean {
    return this.#names.some((known) => known.endsWith(`.${dotted(name)}`))
  }

  #hasPassage(text: string): boolean {
    const parts = text.split(/…|\.\.\.(?![\w$])/).filter((part) => part.trim())
    return this.#passages.some((passage) => holdsInOrder(passage, parts.map(tokenized)))
  }

  /** A file, with or without its extension, or a folder. */
  #hasPath(text: string): boolean {
    const wanted = `/${text.replace(/^\.\/|\/$/g, '')}/`
    return this.#paths.some((path) => [path, path.replace(/\.\w+$/, '')].some((form) => `/${form}/`.includes(wanted)))
  }
}

/** With no separator of thousands. */
export function numbersIn(text: string): string[] {
  return (text.match(/\d+(?:[,_]\d{3}(?!\d))*(?:\.\d+)*/g) ?? []).map((number) => number.replace(/[,_]/g, ''))
}

function dotted(name: string): string {
  return name.replace(/::|->|(?<=\w)#/g, '.')
}

function tokenized(text: string): string {
  return ` ${(text.replace(/["`‘’“”]/g, "'").match(/[\p{L}\p{N}_]+|\S/gu) ?? []).join(' ')} `
}

function holdsInOrder(passage: string, [first = '', ...rest]: readonly string[]): boolean {
  for (
    let start = passage.indexOf(first);
    start >= 0 && start < passage.length;
    start = passage.indexOf(first, start + 1)
  ) {
    let end = start + first.length - 1
    const follows = (part: string): boolean => {
      const gap = passage.slice(end, end + LONGEST_GAP + part.length).indexOf(part)
      end += gap + part.length - 1
      return gap >= 0
    }
    if (rest.every(follows)) return true
  }
  return false
}
