import { sum } from '../../../base/collections.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import { SourceFile } from '../../../code/source-file.ts'

const MOST_SNIFFED = 20_000
/** Each try loads a grammar. */
const MOST_TRIED = 5

interface SyntaxName {
  /** The first is its name, and the second the extension of its files. */
  names: [string, string, ...string[]]
  /** What only this language, or few others, would write. */
  signs: RegExp[]
  /** What a snippet may need around it to parse, with no line added before it. */
  frames?: [before: string, after: string][]
}

const IN_CLASS: [string, string] = ['class _ { ', '\n}']
const SCRIPT_SIGNS = [
  /\bfunction\b[\w *]{0,80}\((?!\$)/,
  /\b(const|let) [\w{[][^=\n]{0,80}=/,
  /===|!==|\) =>|\bundefined\b|console\./,
  /\b(await|export|async) /,
]
const C_SIGNS = [
  /^ {0,8}#(include|define|if)/m,
  /\w->\w/,
  /\b(NULL|sizeof|struct|size_t|unsigned|printf)\b|\w \*\w|\w\* \w/,
  /^(static )?(int|void|char|double) /m,
]

export const SYNTAXES: SyntaxName[] = [
  {
    names: ['typescript', 'ts'],
    signs: SCRIPT_SIGNS.concat(/\w\??: (string|number|boolean|Promise<)|\bthis\./),
    frames: [IN_CLASS],
  },
  { names: ['javascript', 'js', 'jsx', 'node'], signs: SCRIPT_SIGNS, frames: [IN_CLASS] },
  { names: ['tsx', 'tsx'], signs: SCRIPT_SIGNS.slice(0, 3).concat(/<\/\w|\/>/), frames: [IN_CLASS] },
  { names: ['python', 'py'], signs: [/\bdef \w+\(/, /:[ \t]{0,9}$/m, /\b(None|True|False|elif|self\.|not in|pass)\b/] },
  { names: ['go', 'go', 'golang'], signs: [/^func /m, /:=/, /!= nil|^package \w+$/m] },
  { names: ['rust', 'rs'], signs: [/\bfn \w+/, /\blet mut\b|&(mut |self|str)|\b(Ok|Some|Err)\(/, /\?;|\w!\(|\) -> /] },
  {
    names: ['java', 'java'],
    signs: [
      /\b(public|private|protected) [^(\n]{1,99} [a-z]\w*\(/,
      /\b(String|boolean|final|throws|System\.out)\b|@Override|\.get[A-Z]/,
      /\bnew [A-Z]|[!=]= null/,
      /^ {0,8}(void|[A-Z][\w<>]{0,60}) [a-z]\w*\(/m,
    ],
    frames: [IN_CLASS],
  },
  {
    names: ['csharp', 'cs', 'c#', 'c-sharp'],
    signs: [
      /\b(public|private|protected|internal) [^(\n]{1,99} [A-Z]\w*\(/,
      /\b(foreach \(var|Task\b|is null|nameof|using System)|\bvar \w+ =/,
      /\.[A-Z]\w+\(/,
      /\bnew [A-Z]|[!=]= null/,
    ],
    frames: [IN_CLASS],
  },
  { names: ['kotlin', 'kt'], signs: [/\bfun [\w<]/, /\bval \w/, /\?:|\bwhen [({]|\): [A-Z]/] },
  { names: ['c', 'c'], signs: C_SIGNS },
  { names: ['cpp', 'cpp', 'c++', 'cc'], signs: C_SIGNS.concat(/std::|\w::\w+\(|\b(nullptr|auto|template)\b|\w& \w/) },
  {
    names: ['ruby', 'rb'],
    signs: [/^ {0,8}def [\w.]+[?!]?(\([^\n]{0,200}\))?$/m, /^ {0,40}end$/m, /\b(elsif|unless|puts|nil\?)|do \||@\w+ =/],
  },
  {
    names: ['php', 'php'],
    signs: [/<\?php|function \w+\([^)]{0,80}\$/, /\$\w+ ?(->|= )/, /\$\w+[^\n]{0,99};$/m],
    frames: [
      ['<?php ', ''],
      ['<?php class _ { ', '\n}'],
    ],
  },
  {
    names: ['elixir', 'ex', 'exs'],
    signs: [/\bdef(p|module)? [^\n]{1,200}(\bdo$|, do:)/m, /^ {0,40}end$/m, /\|>|\{:(ok|error)|%\w*\{/],
  },
  {
    names: ['bash', 'sh', 'shell'],
    signs: [/^#!.{0,40}sh\b|^(function )?[\w-]+ ?\(\) ?\{/m, /^ {0,40}(fi|done|esac)$/m, /"\$[\w{(@]|\b(echo|local) /],
  },
]

export function syntaxNamed(name: string): SyntaxName | undefined {
  return SYNTAXES.find(({ names }) => names.includes(name.toLowerCase().replace(/^\./, '')))
}

/** The code in the likeliest language that reads all of it. A named language may read only a part. */
export async function parseSnippet(text: string, named?: SyntaxName): Promise<SourceFile | undefined> {
  const sample = text.slice(0, MOST_SNIFFED)
  const scored = SYNTAXES.map((syntax) => ({ syntax, score: sum(syntax.signs, (sign) => Number(sign.test(sample))) }))
  const likely = scored
    .sort((a, b) => b.score - a.score)
    .filter(({ score }, index) => score > 0 || (index === 0 && /[(=]/.test(sample)))
  let partial: SourceFile | undefined
  for (const { names, frames = [] } of named ? [named] : likely.slice(0, MOST_TRIED).map(({ syntax }) => syntax)) {
    const path = `input.${names[1]}`
    const language = languageOf(path)
    const isBare = names[0] === 'php' && !text.includes('<?php')
    for (const [before, after] of isBare ? frames : [['', ''], ...frames]) {
      const file = language && (await SourceFile.parse(path, `${before}${text}${after}\n`, language))
      if (typeof file !== 'object') continue
      // A method with no class around it may parse, and yet be no symbol.
      const isMisread =
        before === '' &&
        frames.length > 0 &&
        file.symbols.length === 0 &&
        /^(public|private|protected|internal|static|void|async) /.test(text.trimStart())
      if (!file.root.hasError && !isMisread) {
        return file
      }
      if (!partial && (named || file.symbols.length > 0)) partial = file
    }
  }
  return partial
}
