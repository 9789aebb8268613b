import { UserError } from '../base/errors.ts'
import { pullNumberOf } from '../commands/grammar.ts'

export interface PullTarget {
  number: number
  /** Absent where only a number was given. */
  repoUrl?: string
}

export function pullTargetOf(text: string): PullTarget {
  const [, repoUrl, digits = text] = /^(.+?)\/pull\/(\d+)(?:[/?#].*)?$/.exec(text) ?? []
  const number = pullNumberOf(digits)
  if (number === undefined) throw new UserError("Give a pull request's number or its address.")
  return { number, repoUrl }
}
