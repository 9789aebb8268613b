import * as z from 'zod/mini'
import { UserError } from '../base/errors.ts'
import { shorten } from '../base/prose.ts'

export interface ConfluenceAccount {
  /** The site, with or without `/wiki`. */
  url: string
  email: string
  token: string
}

export interface ConfluencePage {
  title: string
  url: string
}

const MOST_PAGES = 5
const LONGEST_TITLE = 150
const TIME_LIMIT_MS = 5_000
const answer = z.object({ results: z.array(z.unknown()) })
const result = z.object({ title: z.string(), url: z.string() })
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }))

/** The pages that a search for `topic` finds. No error quotes an answer, which could hold the token. */
export async function searchConfluence(
  { url, email, token }: ConfluenceAccount,
  topic: string,
): Promise<ConfluencePage[]> {
  const wiki = wikiAt(url)
  const query = new URLSearchParams({ cql: `type = page AND text ~ ${cqlText(topic)}`, limit: String(MOST_PAGES) })
  const response = await fetch(`${wiki}/rest/api/search?${query}`, {
    headers: {
      authorization: `Basic ${Buffer.from(`${email}:${token}`).toString('base64')}`,
      accept: 'application/json',
    },
    redirect: 'error',
    signal: AbortSignal.timeout(TIME_LIMIT_MS),
  }).catch(() => {
    throw new UserError('Confluence did not answer: check CONFLUENCE_URL, or try again later.')
  })
  const found = answer.safeParse(await response.json().catch(() => undefined)).data
  if (response.status === 401 || response.status === 403)
    throw new UserError(
      `Confluence refused the search (status ${response.status}): check CONFLUENCE_EMAIL and CONFLUENCE_TOKEN.`,
    )
  if (!response.ok || !found)
    throw new UserError(
      `Confluence gave no usable answer (status ${response.status}): check CONFLUENCE_URL, or try again later.`,
    )
  return found.results.slice(0, MOST_PAGES).flatMap((each) => {
    const page = result.safeParse(each).data
    // A link stays on the site that the user named.
    return page?.url.startsWith('/')
      ? {
          title: titleOf(page.title),
          url: new URL(wiki + page.url).href.replace(/[()]/g, (mark) => (mark === '(' ? '%28' : '%29')),
        }
      : []
  })
}

function wikiAt(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined
  const isLocal = url?.protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname)
  if (!url || url.username || !(url.protocol === 'https:' || isLocal))
    throw new UserError(
      'CONFLUENCE_URL must be an https address with no user name, such as https://acme.atlassian.net.',
    )
  return `${url.origin}${url.pathname.replace(/\/$/, '').replace(/\/wiki$/, '')}/wiki`
}

/** A CQL string. Its text is then read as a search query, whose operators become spaces. */
function cqlText(topic: string): string {
  return `"${topic.replace(/[+\-&|!(){}[\]^~*?:/\p{Cc}]/gu, ' ').replace(/["\\]/g, '\\$&')}"`
}

/** A search marks the words that it matched, and escapes a title as HTML. */
function titleOf(marked: string): string {
  const plain = marked
    .replace(/@@@(?:end)?hl@@@/g, '')
    .replace(/&(#?\w{2,4});/g, (whole, name: string) => ENTITIES.get(name) ?? whole)
  return shorten(plain.replace(/\s+/g, ' ').replaceAll('`', "'").trim(), LONGEST_TITLE) || 'Untitled'
}
