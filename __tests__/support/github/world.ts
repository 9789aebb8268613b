export const BOT = { login: 'github-actions[bot]', type: 'Bot' }

export const person = (login: string) => ({ login, type: 'User' })

export interface Pull {
  /** The base branch's tip when the pull request was opened. */
  base: string
  head: string
  baseRef: string
  headRef: string
  /** The account that has the head branch, or null for a fork that has been deleted. */
  headOwner: string | null
  title: string
  body: string | null
  author: string
  state: 'open' | 'closed'
  locked: boolean
  draft: boolean
  labels: string[]
  /** As the API lists them. */
  reviewComments: object[]
}

export interface IssueComment {
  id: number
  issue: number
  body: string
  user: typeof BOT
}

/** What the stand-in knows, which a test may read and change at any time. */
export class World {
  readonly pulls = new Map<number, Pull>()
  /** `repository` is where an issue now is, since it may have been moved. */
  readonly issues = new Map<number, { title: string; body: string; repository: string }>()
  readonly branches = new Map<string, string>()
  readonly reactions: { comment: number; content: string }[] = []
  /** Anyone else may read, as on a public repository. */
  readonly collaborators = new Map<string, 'admin' | 'write'>()
  comments: IssueComment[] = []
  /** What the token is granted. */
  permissions: { contents?: 'read'; 'pull-requests'?: 'read' | 'write'; issues?: 'write' } = {
    contents: 'read',
    'pull-requests': 'write',
  }
  /** GitHub's own limits, which a test may lower to reach them cheaply. */
  limits = { listedFiles: 3000, patchBytes: 100_000, blobBytes: 512_000, commentCharacters: 65_536 }
  readonly gitAnswers = new Map<string, Buffer | undefined>()
  url = ''
  #lastId = 0

  constructor(readonly gitDir: string) {}

  addPull(number: number, given: Pick<Pull, 'base' | 'head'> & Partial<Pull>) {
    const pull: Pull = {
      baseRef: 'main',
      headRef: 'feature/holds',
      headOwner: 'acme',
      title: 'A change',
      body: null,
      author: 'author',
      state: 'open',
      locked: false,
      draft: false,
      labels: [],
      reviewComments: [],
      ...given,
    }
    this.pulls.set(number, pull)
    this.branches.set(pull.baseRef, pull.base)
    return pull
  }

  addComment(issue: number, body: string, user = BOT) {
    const comment = { id: ++this.#lastId, issue, body: body.trim(), user }
    this.comments.push(comment)
    return comment
  }
}
