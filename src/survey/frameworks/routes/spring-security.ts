import { only } from '../../../base/collections.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { UNKNOWN } from '../../facts.ts'
import { chainedAfter, type Invocation, invocationsIn } from '../reading/invocations.ts'
import { showing } from '../reading/outline.ts'
import { ruleOf } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import type { FoundRoute } from './framework.ts'

const MOST_WILDCARDS = 3
const MATCHES = /^((request|ant|mvc)Matchers|anyRequest)$/
const DEMANDS = /^(authenticated|fullyAuthenticated|has(Any)?(Role|Authority)|access|denyAll|permitAll|anonymous)$/
/** With these, which rules hold for a request is not told by their order alone. */
const NARROWS = /\.(securityMatchers?|antMatcher|regexMatchers|ignoring)\(/

/** What the filter chain demands of a route, by the first rule that matches. Nothing where that is not sure. */
export function filterChainGuards(files: SourceFile[], values: Values): (route: FoundRoute) => string[] {
  const chain = only(showing(files, /\.authorize(Http)?Requests\b/))
  if (!chain || NARROWS.test(chain.root.source.text)) return () => []
  const rules = invocationsIn(chain.root, MATCHES)
    .map((matcher) => ({ matcher, demand: chainedAfter(matcher.node)[0] }))
    .filter(({ demand }) => DEMANDS.test(demand?.name ?? ''))
  if (new Set(rules.map(({ matcher }) => values.holderOf(matcher.node)?.symbol)).size > 1) return () => []
  return (route) => {
    for (const { matcher, demand } of rules) {
      const verdict = matches(matcher, route, values)
      if (verdict === false) continue
      const isSure = verdict && !matcher.node.closest(({ type }) => type.startsWith('if_'))
      return isSure && demand && !/^(permitAll|anonymous)$/.test(demand.name) ? [ruleOf(demand)] : []
    }
    return []
  }
}

/** Nothing where it cannot be told. */
function matches({ arguments: given }: Invocation, { method, url }: FoundRoute, values: Values): boolean | undefined {
  const verb = /^(?:HttpMethod\.)?(GET|POST|PUT|PATCH|DELETE|OPTIONS|HEAD)$/.exec(given[0]?.text ?? '')?.[1]
  if (verb && verb !== method) return method === 'ANY' ? undefined : false
  const patterns = given.slice(verb ? 1 : 0).map((each) => values.text(each))
  if (patterns.length === 0) return true
  const isUnclear = (pattern: string): boolean =>
    pattern.includes(UNKNOWN) || pattern.split(/\*+|\{/).length > MOST_WILDCARDS + 1
  if (url.includes(UNKNOWN) || patterns.some(isUnclear)) return undefined
  return patterns.some((pattern) => antPattern(pattern).test(url))
}

/** `/**` is any steps, and `*` or `{name}` is part of one. */
function antPattern(pattern: string): RegExp {
  const source = pattern.replace(/(\/\*\*)+|\*+|\{[^{}]*\}|\W/g, (mark) =>
    mark.startsWith('/*') ? '(/.*)?' : /^(\*|\{.)/.test(mark) ? '[^/]*' : `\\${mark}`,
  )
  return new RegExp(`^${source}$`)
}
