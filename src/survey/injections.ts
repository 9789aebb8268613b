import type { Definition } from '../code/catalog.ts'
import type { Parameter } from '../code/language.ts'
import type { CodeSymbol } from '../code/symbols.ts'
import type { Syntax } from '../code/syntax.ts'
import type { Codebase } from './codebase.ts'
import type { Injection } from './facts.ts'
import { invocationsIn, markNamed, marksWithin, siteOf } from './frameworks/reading/invocations.ts'
import { oneLine } from './frameworks/reading/literals.ts'

/** A container builds the classes that bear one of these. */
const MANAGED =
  /^([iI]njectable|(Rest)?Controller|ApiController|Component|Service|Repository|Configuration|Resolver|WebSocketGateway|Singleton|RequiredArgsConstructor)$/
const INJECTS = /^([iI]nject\w*|Autowired|Resource|PersistenceContext|From(Keyed)?Services)$/
/** With no container to say so, a collaborator is told from data by how its type or its name ends. */
const COLLABORATOR =
  /(service|repository|repo|client|store|storage|logger|context|factory|provider|manager|gateway|mediator|mapper|dao|accessor|publisher|dispatcher|resolver|hasher|generator|cache|pool|\bdb|connection|mailer)(interface)?$/i

/** What constructors, marked fields and handlers are given, by path and line. */
export function injectionsOf(codebase: Codebase): Promise<Injection[]> {
  return codebase.once(injectionsOf, async () =>
    (await codebase.sources()).flatMap((file) => file.symbols.flatMap((symbol) => injectionsIn({ symbol, file }))),
  )
}

function injectionsIn({ symbol, file }: Definition): Injection[] {
  const { parent, parameters = [] } = symbol
  const isMarked = markNamed(symbol, INJECTS) !== undefined
  const given = (owner: string, node: Syntax, name: string, type?: Syntax): Injection => ({
    ...siteOf(node),
    owner,
    name,
    type: type && oneLine(type.text),
  })
  if (symbol.kind === 'field' && parent && symbol.nameNode) {
    const isFinal = symbol.modifiers?.includes('final') && !symbol.body
    const isRequired = isFinal && markNamed(parent, /^(Required|All)ArgsConstructor$/)
    return isMarked || isRequired ? [given(parent.name, symbol.nameNode, symbol.shortName, symbol.type)] : []
  }
  const built = builtBy(symbol, file.language.family)
  const isController = /^(c-sharp|php)$/.test(file.language.family) && parent?.shortName.endsWith('Controller')
  const isManaged = isMarked || (symbol.isConstructor && (isController || markNamed(parent, MANAGED) !== undefined))
  const isSure = (parameter: Parameter): boolean =>
    isManaged || isInjected(parameter) || (built !== undefined && isCollaborator(parameter))
  const sure = parameters.filter(isSure)
  const owner = built ?? (isMarked ? parent?.name : undefined) ?? symbol.name
  return (built !== undefined && sure.length > 0 ? parameters : sure).map((parameter) => ({
    ...given(owner, parameter.node, parameter.name, parameter.type),
    ...(!sure.includes(parameter) && { isCompanion: true }),
  }))
}

/** The type that a constructor makes. Go and Rust have only a custom for it. */
function builtBy({ isConstructor, owner, parent, shortName, type }: CodeSymbol, family: string): string | undefined {
  if (isConstructor || (family === 'rust' && shortName === 'new')) return parent?.name ?? owner
  return family === 'go' && /^[nN]ew/.test(shortName) ? /^\(?\*?(\w+)(?![\w.])/.exec(type?.text ?? '')?.[1] : undefined
}

function isInjected({ node }: Parameter): boolean {
  if (!/Depends|Security|[iI]nject|Services/.test(node.text)) return false
  const dependencies = invocationsIn(node, /^(Depends|Security)$/)
  return dependencies.length > 0 || marksWithin(node).some(({ name }) => INJECTS.test(name))
}

function isCollaborator({ name, type }: Parameter): boolean {
  const bare = oneLine(type?.text ?? name).replace(/[<[].*|\W+$/, '')
  return COLLABORATOR.test(bare) && !/^(context\.|Streaming)Context$/.test(bare)
}
