import { blobAt, changedFiles, commitsBetween, mergeBase, treeAt } from './git-data.ts'
import { BOT, type IssueComment, person, type Pull, type World } from './world.ts'

export type Reply = [status: number, body?: unknown, headers?: Record<string, string>]

interface Call {
  world: World
  url: URL
  sent: { body: string; content: string; query: string; variables: Record<string, string> }
}
type Need = 'contents' | 'read pulls' | 'write pulls' | 'nothing'

const NOT_FOUND: Reply = [404, { message: 'Not Found' }]
const FORBIDDEN: Reply = [403, { message: 'Resource not accessible by integration' }]

/** The calls that pr-tour makes. Each handler is given the parts of the path that its pattern captures. */
const ROUTES: [RegExp, Need, (call: Call, ...parts: string[]) => Reply][] = [
  [/^GET \/pulls$/, 'read pulls', listPulls],
  [/^GET \/pulls\/(\d+)$/, 'read pulls', getPull],
  [/^GET \/pulls\/(\d+)\/files$/, 'read pulls', listFiles],
  [/^GET \/pulls\/(\d+)\/comments$/, 'read pulls', listReviewComments],
  [/^GET \/commits\/(\w+)$/, 'contents', getCommit],
  [/^GET \/contents\/(.+)$/, 'contents', getContent],
  [/^GET \/compare\/(.+)\.\.\.(\w+)$/, 'contents', compare],
  [/^GET \/git\/trees\/(\w+)$/, 'contents', ({ world }, sha) => [200, { tree: treeAt(world, sha), truncated: false }]],
  [/^GET \/collaborators\/(.+)\/permission$/, 'nothing', getPermission],
  [/^GET \/issues\/(\d+)$/, 'nothing', getIssue],
  [/^GET \/issues\/(\d+)\/comments$/, 'read pulls', listComments],
  [/^POST \/issues\/(\d+)\/comments$/, 'write pulls', createComment],
  [/^PATCH \/issues\/comments\/(\d+)$/, 'write pulls', editComment],
  [/^DELETE \/issues\/comments\/(\d+)$/, 'write pulls', deleteComment],
  [/^POST \/issues\/comments\/(\d+)\/reactions$/, 'write pulls', react],
  [/^POST \/api\/graphql$/, 'nothing', graphql],
]

export function answerApi(world: World, route: string, url: URL, sent: Call['sent']): Reply {
  const { contents, 'pull-requests': pulls } = world.permissions
  const granted = { nothing: true, contents, 'read pulls': pulls, 'write pulls': pulls === 'write' }
  for (const [pattern, need, handle] of ROUTES) {
    const parts = pattern.exec(route)?.slice(1)
    if (!parts) continue
    if (!granted[need]) return FORBIDDEN
    if (sent.body?.length > world.limits.commentCharacters) return [422, { message: 'Body is too long' }]
    return handle({ world, url, sent }, ...parts)
  }
  return NOT_FOUND
}

function getIssue({ world }: Call, digits: string): Reply {
  const issue = world.issues.get(Number(digits))
  return issue ? [200, { ...issue, repository_url: `${world.url}/repos/${issue.repository}` }] : NOT_FOUND
}

function listPulls({ world, url }: Call): Reply {
  const [state, head] = [url.searchParams.get('state') ?? 'open', url.searchParams.get('head')]
  const listed = [...world.pulls]
    .filter(([, pull]) => state === 'all' || state === pull.state)
    .filter(([, pull]) => !head || head === `${pull.headOwner}:${pull.headRef}`)
    .sort(([a], [b]) => b - a)
  return paged(
    url,
    listed.map(([number, pull]) => shownPull(number, pull)),
  )
}

function getPull({ world }: Call, digits: string): Reply {
  const [number, pull] = [Number(digits), world.pulls.get(Number(digits))]
  if (!pull) return NOT_FOUND
  const comments = world.comments.filter(({ issue }) => issue === number).length
  const counts = {
    comments,
    review_comments: pull.reviewComments.length,
    changed_files: changedFiles(world, pull).length,
  }
  return [200, { ...shownPull(number, pull), ...counts }]
}

function shownPull(number: number, { title, body, state, locked, draft, ...pull }: Pull) {
  return {
    number,
    title,
    body,
    state,
    locked,
    draft,
    labels: pull.labels.map((name) => ({ name })),
    user: person(pull.author),
    base: { ref: pull.baseRef, sha: pull.base, repo: { full_name: 'acme/shop' } },
    head: { ref: pull.headRef, sha: pull.head, repo: pull.headOwner && { full_name: `${pull.headOwner}/shop` } },
  }
}

function listFiles({ world, url }: Call, number: string): Reply {
  const pull = world.pulls.get(Number(number))
  return pull ? paged(url, changedFiles(world, pull).slice(0, world.limits.listedFiles)) : NOT_FOUND
}

function compare({ world }: Call, base: string, head: string): Reply {
  const tip = /^[0-9a-f]{40}$/.test(base) ? base : world.branches.get(base)
  const sha = tip && mergeBase(world, tip, head)
  if (!sha) return NOT_FOUND
  return [200, { base_commit: { sha: tip }, merge_base_commit: { sha }, commits: commitsBetween(world, tip, head) }]
}

function listReviewComments({ world, url }: Call, number: string): Reply {
  return paged(url, world.pulls.get(Number(number))?.reviewComments ?? [])
}

function getCommit({ world }: Call, sha: string): Reply {
  return [200, { sha, files: changedFiles(world, { base: `${sha}^`, head: sha }).slice(0, 300) }]
}

function getContent({ world, url }: Call, path: string): Reply {
  const bytes = blobAt(world, `${url.searchParams.get('ref')}:${path}`)
  return bytes ? [200, { type: 'file', encoding: 'base64', content: bytes.toString('base64') }] : NOT_FOUND
}

function getPermission({ world }: Call, login: string): Reply {
  return [200, { permission: world.collaborators.get(login) ?? 'read' }]
}

function listComments({ world, url }: Call, number: string): Reply {
  const comments = world.comments.filter(({ issue }) => issue === Number(number))
  return paged(
    url,
    comments.map((comment) => shownComment(world, comment)),
  )
}

function createComment({ world, sent }: Call, number: string): Reply {
  if (!world.pulls.has(Number(number)) && !world.permissions.issues) return FORBIDDEN
  if (world.pulls.get(Number(number))?.locked)
    return [403, { message: 'Unable to create comment because issue is locked.' }]
  return [201, shownComment(world, world.addComment(Number(number), sent.body))]
}

/** As on GitHub, a token that may write can edit or delete anyone's comment. */
function editComment({ world, sent }: Call, id: string): Reply {
  const comment = world.comments.find((each) => each.id === Number(id))
  return comment ? [200, shownComment(world, Object.assign(comment, { body: sent.body.trim() }))] : NOT_FOUND
}

function deleteComment({ world }: Call, id: string): Reply {
  const before = world.comments.length
  world.comments = world.comments.filter((each) => each.id !== Number(id))
  return world.comments.length < before ? [204] : NOT_FOUND
}

function shownComment(world: World, comment: IssueComment) {
  return { ...comment, html_url: `${world.url}/acme/shop/pull/${comment.issue}#issuecomment-${comment.id}` }
}

function react({ world, sent: { content } }: Call, id: string): Reply {
  const isNew = !world.reactions.some((each) => each.comment === Number(id) && each.content === content)
  if (isNew) world.reactions.push({ comment: Number(id), content })
  return [isNew ? 201 : 200, { content }]
}

/** Knows two queries by their look: the viewer, and blobs by expression. */
function graphql({ world, sent: { query, variables } }: Call): Reply {
  if (query.includes('viewer { login }')) return [200, { data: { viewer: { login: BOT.login } } }]
  const blobs = [...query.matchAll(/(\w+): object\(expression: \$(\w+)\)/g)].map(([, alias, variable = '']) => {
    const bytes = blobAt(world, variables[variable] ?? '')
    if (!bytes) return [alias, null]
    const isBinary = bytes.subarray(0, 8000).includes(0)
    const text = isBinary ? null : bytes.toString('utf8', 0, world.limits.blobBytes)
    return [alias, { text, isBinary, isTruncated: bytes.length > world.limits.blobBytes }]
  })
  if (blobs.length === 0) return [200, { errors: [{ type: 'UNPROCESSABLE', message: 'Unknown query' }] }]
  return [200, { data: { repository: Object.fromEntries(blobs) } }]
}

/** 30 to a page unless asked, and never more than 100. */
function paged(url: URL, items: unknown[]): Reply {
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30))
  const page = Number(url.searchParams.get('page') ?? 1)
  const next = new URL(url)
  next.searchParams.set('page', String(page + 1))
  const headers = page * size < items.length ? { link: `<${next.href}>; rel="next"` } : undefined
  return [200, items.slice((page - 1) * size, page * size), headers]
}
