import { messageOf } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import type { StudyRequest } from '../tour/study/request.ts'

const VARIABLES = ['CONFLUENCE_URL', 'CONFLUENCE_EMAIL', 'CONFLUENCE_TOKEN']

/** A search of Confluence, where the environment sets one up. Its failure is only a warning. */
export function backgroundFrom(env: NodeJS.ProcessEnv, log: Log): StudyRequest['background'] {
  const [url, email, token] = VARIABLES.map((name) => env[name]?.trim())
  if (!url || !email || !token) {
    const missing = VARIABLES.filter((name) => !env[name]?.trim())
    if (missing.length < VARIABLES.length) log.warn(`Confluence is not searched: set ${missing.join(' and ')} too.`)
    return undefined
  }
  return async (topic) => {
    const { searchConfluence } = await import('../services/confluence.ts')
    return searchConfluence({ url, email, token }, topic).catch((error: unknown) => {
      log.warn(`${messageOf(error)} The tour goes on without it.`)
      return []
    })
  }
}
