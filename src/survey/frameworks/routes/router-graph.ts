import { unique } from '../../../base/collections.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { decidesAccess, joined } from './framework.ts'

/** `either` is served or mounted, and only its use tells which. */
export type RouterKind = 'application' | 'part' | 'either'

export interface Router {
  /** What makes it. */
  node: Syntax
  kind: RouterKind
  prefix: string
  middleware: Middleware[]
  mounts: Mount[]
  /** The router of which it is a group or a view. */
  base?: Router
  /** Set where it stands for all of `base`, and not for one group of its routes. */
  isView?: boolean
  /** The router inside the function that made it, whose middleware it has too. */
  model?: Router
}

export interface Middleware {
  guards: string[]
  /** The paths that it covers, where that is not all. */
  covers?: (url: string) => boolean
  /** Set where it covers only what is registered after this call. */
  from?: Syntax
}

export interface Mount {
  parent: Router
  at: Syntax
  prefix: string
  guards: string[]
  /** Set where `prefix` takes the place of the router's own. */
  replacesPrefix?: boolean
}

export interface Placement {
  url: string
  guards: string[]
}

const MOST_PLACEMENTS = 8
const DEEPEST_MOUNT = 12

export function newRouter(node: Syntax, kind: RouterKind, details: Partial<Router> = {}): Router {
  return { node, kind, prefix: '', middleware: [], mounts: [], ...details }
}

export function topOf(router: Router): Router {
  return router.base ? topOf(router.base) : router
}

/** What its groups and its own setting put before a path. */
export function localPrefix({ base, prefix }: Router): string {
  return base ? `${localPrefix(base)}/${prefix}` : prefix
}

/** Every full path at which something that is registered on `router` answers, with all that guards it there. */
export function placements(
  router: Router,
  at: Syntax,
  inner: Placement,
  isServed: (router: Router) => boolean,
): Placement[] {
  const found: Placement[] = []
  let steps = MOST_PLACEMENTS * DEEPEST_MOUNT
  const isApplication = (each: Router): boolean => each.mounts.length === 0 && isServed(each)
  const isAllOfApplication = (each: Router): boolean =>
    each.base ? each.isView === true && isAllOfApplication(each.base) : isApplication(each)
  const climb = (here: Router, from: Syntax, { url, guards }: Placement, seen: Router[]): void => {
    if (steps-- <= 0) return
    const mounts = here.mounts.filter(({ parent }) => parent !== here && !seen.includes(parent))
    const isTop = !here.base && mounts.length === 0
    const isWhole = isTop && isServed(here)
    const isForAll =
      isAllOfApplication(here) || mounts.some(({ parent }) => parent.model === here && isApplication(parent))
    const all = [...guardsAt(here, from, url, isForAll), ...guards]
    const below = (prefix: string): Placement => ({ url: joined(prefix, url), guards: all })
    if (isTop) found.push(below(isWhole ? here.prefix : `${UNKNOWN}/${here.prefix}`))
    else if (here.base) climb(here.base, here.node, below(here.prefix), [...seen, here])
    for (const mount of mounts) {
      const prefix = mount.replacesPrefix ? mount.prefix : [mount.prefix, here.prefix].filter(Boolean).join('/')
      climb(mount.parent, mount.at, { url: joined(prefix, url), guards: [...mount.guards, ...all] }, [...seen, here])
    }
  }
  climb(router, at, inner, [])
  // A prefix that is added only on some setting leaves the plain path as the one to tell.
  const isEcho = ({ url }: Placement): boolean =>
    found.some((other) => other.url !== url && url.replace(/^\/?…/, '') === other.url)
  return unique(found, ({ url }) => url)
    .filter((each) => !isEcho(each))
    .slice(0, MOST_PLACEMENTS)
}

function guardsAt(router: Router, at: Syntax, url: string, isWholeApplication: boolean): string[] {
  const isBefore = ({ from }: Middleware): boolean => {
    if (!from) return true
    // What is added only on some condition is not sure to run.
    if (from.closest(({ type }) => type === 'if_statement')?.contains(at) === false) return false
    return from.source === at.source ? from.end < at.end : from.source === router.node.source
  }
  const inherited = inheritedBy(router).map((each) => ({ ...each, from: undefined }))
  const isOwnFunction = router.model !== undefined && at === router.node
  return [...(isOwnFunction ? [] : inherited), ...router.middleware.filter(isBefore)]
    .filter(({ covers }) => covers?.(joined(url)) ?? true)
    .flatMap(({ guards, covers }) => (isWholeApplication && !covers ? guards.filter(decidesAccess) : guards))
}

function inheritedBy({ model }: Router): Middleware[] {
  return model ? [...inheritedBy(model), ...model.middleware] : []
}

/** Whether a path falls under a pattern, in which `:name` is any one step and `*` is the rest. */
export function coveredBy(pattern: string, isPrefix: boolean): ((url: string) => boolean) | undefined {
  const wanted = pattern.split('/').filter(Boolean)
  const wildcard = wanted.findIndex((step) => step.includes('*'))
  const fixed = wildcard < 0 ? wanted : wanted.slice(0, wildcard)
  const isOpen = isPrefix || wildcard >= 0
  if (isOpen && fixed.length === 0) return undefined
  return (url) => {
    const steps = url.split('/').filter(Boolean)
    const fits = isOpen ? steps.length >= fixed.length : steps.length === fixed.length
    return (
      fits && !pattern.includes(UNKNOWN) && fixed.every((step, index) => step.startsWith(':') || step === steps[index])
    )
  }
}
