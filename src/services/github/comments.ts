import * as z from 'zod/mini'
import { type GitHub, unlessMissing, userSchema } from './client.ts'

export interface Comment {
  id: number
  body: string
  url: string
}

/** The comments that begin with a marker and that the token's owner wrote, oldest first. */
export interface OwnComments {
  own: Comment[]
  /** How many comments there were, whoever wrote them. */
  total: number
}

const commentSchema = z.object({ id: z.number(), body: z.nullish(z.string()), html_url: z.string(), user: userSchema })
type Posted = z.infer<typeof commentSchema>

/** The conversation on one pull request. */
export class Thread {
  readonly #github: GitHub
  readonly #number: number
  #login?: string

  constructor(github: GitHub, number: number) {
    this.#github = github
    this.#number = number
  }

  /** The marker alone proves nothing, since anyone can paste it. */
  async find(marker: string): Promise<OwnComments> {
    const all = await this.#github.list('list the comments', commentSchema, ({ issues }, paging) =>
      issues.listComments({ ...this.#github.name, issue_number: this.#number, ...paging }),
    )
    const marked = all.filter(({ body }) => body?.startsWith(marker))
    if (marked.length === 0) return { own: [], total: all.length }
    const login = (this.#login ??= await this.#askLogin())
    // GraphQL may name an app without its "[bot]".
    const own = marked.filter(({ user }) => user?.login === login || user?.login === `${login}[bot]`)
    return { own: own.map(commentOf), total: all.length }
  }

  /** Tried once: a failure may hide a comment that was made. */
  async create(body: string): Promise<Comment> {
    const posted = await this.#github.askOnce('post a comment', commentSchema, ({ issues }) =>
      issues.createComment({ ...this.#github.name, issue_number: this.#number, body }),
    )
    this.#login = posted.user?.login
    return commentOf(posted)
  }

  /** Tried once: after a wait, the text may be out of date. Gives nothing where the comment has been deleted. */
  async edit(id: number, body: string): Promise<Comment | undefined> {
    const posted = await unlessMissing(
      this.#github.askOnce('edit its comment', commentSchema, ({ issues }) =>
        issues.updateComment({ ...this.#github.name, comment_id: id, body }),
      ),
    )
    return posted && commentOf(posted)
  }

  async delete(id: number): Promise<void> {
    await unlessMissing(
      this.#github.ask('delete its second comment', z.unknown(), ({ issues }) =>
        issues.deleteComment({ ...this.#github.name, comment_id: id }),
      ),
    )
  }

  async react(id: number, content: 'eyes' | 'confused'): Promise<void> {
    await this.#github.ask('add a reaction', z.unknown(), ({ reactions }) =>
      reactions.createForIssueComment({ ...this.#github.name, comment_id: id, content }),
    )
  }

  /** `GET /user` is refused to a workflow's token, and this is not. */
  async #askLogin(): Promise<string> {
    const schema = z.object({ viewer: z.object({ login: z.string() }) })
    return (await this.#github.query("name the token's owner", schema, '{ viewer { login } }')).viewer.login
  }
}

function commentOf({ id, body, html_url: url }: Posted): Comment {
  return { id, body: body ?? '', url }
}
