import { code, list, type Prose } from '../base/prose.ts'
import { DEPTHS, type StudyCommand, type StudyRequest } from '../tour/study/request.ts'

type Flag = 'persona' | 'depth' | 'from' | 'language' | 'id'

/** The questions about code as it stands, each with what may follow it. */
export const STUDIES: Record<StudyCommand, { usage: string; does: Prose; flags: Flag[] }> = {
  explain: { usage: 'FUNCTION', does: 'tells one function as numbered steps', flags: ['language'] },
  trace: {
    usage: 'TARGET',
    does: 'follows one process from its entry point to its outcome',
    flags: ['from', 'depth', 'language'],
  },
  explore: {
    usage: '[TARGET]',
    does: 'looks at the repository, a module, a file or a function',
    flags: ['language'],
  },
  code: { usage: '[TOPIC]', does: 'tours the codebase, or one subsystem', flags: ['persona', 'depth', 'language'] },
  guide: { usage: '[TOPIC]', does: 'tells how to set the project up, or add something to it', flags: ['language'] },
  incident: { usage: '', does: 'follows the stack trace or error message below it', flags: ['id', 'language'] },
}

const LONGEST_LINE = 500
const WORD = /(?:"[^"]*"|`[^`]*`|\S)+/g
const FENCE = /^ {0,3}(?:`{3,}|~{3,})[\w+#-]*\r?$/m

export function isStudyCommand(word: string): word is StudyCommand {
  return Object.hasOwn(STUDIES, word)
}

/** The request, or what is wrong with it. `line` follows the command's name, and `below` is the rest of the comment. */
export function studyRequestOf(command: StudyCommand, line: string, below: string): StudyRequest | Prose {
  const name = code(`/tour ${command}`)
  const { flags } = STUDIES[command]
  const given: Partial<Record<Flag, string>> = {}
  const plain: string[] = []
  let message = ''
  const words = line.matchAll(WORD)
  for (const { 0: word, index } of words) {
    const [, option, attached] = /^--([a-z-]+)(?:=(.*))?$/i.exec(word) ?? []
    if (option === undefined && command === 'incident') {
      // An error's message may hold anything, flags and quotation marks too.
      message = line.slice(index)
      break
    } else if (option === undefined) plain.push(unquoted(word))
    else {
      const flag = flags.find((each) => each === option.toLowerCase())
      if (!flag)
        return `${name} has no ${code(`--${option}`)}: it takes ${list(flags.map((each) => code(`--${each}`)))}.`
      given[flag] = unquoted(attached ?? words.next().value?.[0] ?? '')
      if (!given[flag] || given[flag].startsWith('--')) return `${code(`--${flag}`)} needs a value after it.`
    }
  }
  if (line.length - message.length > LONGEST_LINE) return `What follows ${name} is too long: keep it to a few words.`
  const { depth: depthWord, ...others } = given
  const depth = DEPTHS.find((each) => each === depthWord?.toLowerCase())
  if (depthWord && !depth) return `${code('--depth')} takes ${DEPTHS.map((each) => code(each)).join(' or ')}.`

  const target = plain.join(' ') || undefined
  const request = { command, target, depth, ...others, spokenAs: '/tour' }
  if (command === 'incident') {
    const input = `${message}\n${below}`.split(FENCE).join('').trim()
    return input
      ? { ...request, input }
      : `${name} needs a stack trace or an error message: paste it below the command.`
  }
  if (target !== undefined || (command !== 'explain' && command !== 'trace')) return request
  const input = command === 'explain' ? below.split(FENCE)[1]?.replace(/^\n/, '') : undefined
  return input
    ? { ...request, input }
    : `${name} needs a name after it, such as ${code(`/tour ${command} Cart.total`)}.`
}

function unquoted(word: string): string {
  return word.replace(/^(["`])(.*)\1$/, '$2')
}
