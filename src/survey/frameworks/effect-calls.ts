import type { SideEffect } from '../facts.ts'
import { chainOf, type Invocation } from './reading/invocations.ts'
import { contentOf, isString } from './reading/literals.ts'

interface Rule {
  kind: SideEffect['kind']
  /** Matches the whole of some last steps of the receiver. With none, the call must have no receiver. */
  on?: string
  calls: string
  /** The families of languages, where it does not hold in all. */
  only?: string
  /** What the file must show, where libraries share a name. */
  sign?: RegExp
  /** Matches its arguments that have no keyword, as they are written. */
  takes?: RegExp
}

const ANY = String.raw`\w+`
const QUERIES = String.raw`(?:[fF]ind|[sS]ave|[iI]nsert|[uU]pdate|[uU]psert|[dD]elete|[rR]emove|[cC]reate|[cC]ount|[eE]xists|[qQ]uery|[eE]xec|[sS]elect|[aA]ggregate|[gG]et|[aA]dd|[fF]irst|[sS]ingle|[cC]ommit|[rR]ollback|[bB]egin|[tT]ransaction|[fF]lush|persist|merge|scalar|paginate|fetch|all|one|preload)\w*`
const HTTP = String.raw`(?:[gG]et|[pP]ost|[pP]ut|[pP]atch|[dD]elete|[hH]ead|request|Request\w|[sS]end|Do|exchange|newCall|start)\w*`
const LEVELS = String.raw`(?:[lL]og\w*|[tT]race|[dD]ebug|[iI]nfo|[wW]arn(?:ing)?|[eE]rror|exception|critical|[fF]atal|[pP]rint|severe|fine)(?:f|ln|Context)?`
const NOTHING = /^$/
/** A name that stands by itself, and is no library's `Billing::Invoice`. */
const MODEL = String.raw`(?<!\.)(?!Object$|Array$)[A-Z]\w*`
const RECORD = String.raw`(?!\w*(?:[cC]ache|[sS]torage|[fF]ile|canvas|pdf)$)\w+`
const USES_DJANGO = /^from (django|rest_framework|[\w.]{0,80}\bmodels)\b/m
const USES_MODELS = /["'](?:[\w@./-]{0,80}[./])?(mongoose|sequelize|models?)[\w./-]{0,40}["']/

/** The first that matches decides. */
const RULES: Rule[] = [
  { kind: 'log', on: String.raw`console|s?log|Log|LOG(?:GER)?|logging|\w*[lL]ogger`, calls: LEVELS },
  {
    kind: 'log',
    on: String.raw`System\.(?:out|err)|Console(?:\.Error)?|(?:process|sys)\.std(?:out|err)|\$?std(?:out|err)`,
    calls: String.raw`(?:[pP]rint|[wW]rite|puts)\w*`,
  },
  { kind: 'log', on: 'fmt|IO|click', calls: 'Print(?:f|ln)?|puts|warn|s?echo' },
  { kind: 'log', calls: 'e?print(?:ln)?|printf|puts|perror|error_log|syslog|warn' },
  { kind: 'log', calls: 'trace|debug|info|error', only: 'rust' },
  { kind: 'log', calls: 'echo', only: 'bash' },
  {
    kind: 'database',
    on: String.raw`_?(?:db|DB|database|tx|trx|knex|cursor|prisma|em|entityManager|queryRunner|jdbc\w*|\$?pdo|\w*[dD]bContext|redis)(?:\.\w+)?|\w*Repo|\w*[rR]epository|\w*_repo|\w*Dao`,
    calls: `${QUERIES}|set`,
  },
  { kind: 'database', on: String.raw`[A-Z]\w*\.(?:objects|query)`, calls: ANY },
  { kind: 'database', calls: 'knex|trx', only: 'javascript' },
  { kind: 'database', on: RECORD, calls: 'a?save|a?delete', takes: NOTHING, only: 'python', sign: USES_DJANGO },
  {
    kind: 'database',
    on: RECORD,
    calls: 'save|remove|destroy|deleteOne',
    takes: NOTHING,
    sign: USES_MODELS,
    only: 'javascript',
  },
  {
    kind: 'database',
    on: MODEL,
    calls:
      'create|find|findAll|findByPk|exists|aggregate|countDocuments|bulkCreate|destroy|(?:update|delete|insert)(?:One|Many)',
    only: 'javascript',
    sign: USES_MODELS,
  },
  {
    kind: 'database',
    on: ANY,
    calls: String.raw`SaveChanges(?:Async)?|(?:ToList|(?:First|Single)(?:OrDefault)?|Any|Count)Async|execute(?:Query|Update|many)|createQueryBuilder|find(?:One|Many|Unique|ById|AndCount)\w*|bulk_create|get_or_create`,
  },
  {
    kind: 'database',
    on: ANY,
    calls: 'update_(?:attributes?|columns?|all)|(?:delete|destroy)_all|find_by\\w*|find_or_create_by',
    only: 'ruby',
  },
  { kind: 'database', on: RECORD, calls: 'save|destroy', takes: NOTHING, only: 'ruby' },
  {
    kind: 'database',
    on: `(?![A-Z]|\\w*(?:options|params|headers|hash)$)${RECORD}`,
    calls: 'update',
    takes: /^$|_params$/,
    only: 'ruby',
  },
  { kind: 'database', on: MODEL, calls: 'where|create|find', only: 'ruby' },
  {
    kind: 'network',
    on: String.raw`axios|ky|got|superagent|requests|httpx|https?|HTTP|HTTPoison|Req|Tesla|Finch|Faraday|HTTParty|reqwest|_?\w*(?:[hH]ttp_?[cC]lient|[rR]estTemplate|[wW]ebClient)|DefaultClient`,
    calls: HTTP,
  },
  { kind: 'network', on: '_?client', calls: 'Do|(?:Get|Post|Put|Delete|Send)\\w*Async|newCall' },
  {
    kind: 'network',
    on: 'net|http|tls|TcpStream|TcpListener|gen_tcp|socket|sock|smtp|mail|mailer',
    calls: String.raw`(?:Dial|Listen|connect|bind|listen|[sS]end)\w*`,
  },
  { kind: 'network', on: ANY, calls: 'urlopen|sendMail|deliver_(?:now|later)|ListenAndServe(?:TLS)?' },
  { kind: 'network', on: 'result', calls: 'send', sign: /\b(reqwest|awc)::/ },
  { kind: 'network', calls: 'fetch', only: 'javascript' },
  { kind: 'network', calls: 'urlopen|send_mail|curl_exec|curl_easy_perform|getaddrinfo' },
  { kind: 'network', calls: 'curl|wget|ssh|scp|rsync', only: 'bash' },
  {
    kind: 'process',
    on: 'subprocess|child_?[pP]rocess|cp|Open3',
    calls: String.raw`(?:run|call|check_|[pP]open|exec|spawn|fork|capture)\w*`,
  },
  {
    kind: 'process',
    on: 'os|exec|Process|System|process|syscall',
    calls: 'system|popen|[fF]ork|[kK]ill|Command(?:Context)?|Start|spawn|cmd|Exec',
  },
  { kind: 'process', on: 'Command', calls: 'new', sign: /\bprocess::(\{[^}]{0,200})?\bCommand\b/ },
  {
    kind: 'process',
    calls:
      'exec(?:File)?Sync|execFile|spawnSync|execa|ProcessBuilder|Popen|popen|system|shell_exec|proc_open|posix_spawn|exec[lv]p?e?|CreateProcess[AW]?',
  },
  { kind: 'process', calls: 'fork|kill|spawn', only: 'c|javascript|bash|ruby' },
  {
    kind: 'file',
    on: 'fs|fsp|promises|Files?|FileUtils|Dir|Directory|shutil|ioutil|os|Deno|[fF]ileSystem',
    calls: String.raw`(?:[rR]ead|[wW]rite|[aA]ppend|[oO]pen|[cC]reate|[cC]opy|[mM]ove|[rR]ename|[rR]emove|[dD]elete|[mM]kdir|makedirs|rm|cp|mv|unlink|[cC]hmod|touch|listdir|binread|new(?:Buffered|Input|Output))\w*`,
  },
  { kind: 'file', on: ANY, calls: '(?:read|write)_(?:text|bytes)|unlink|mkdir|rmdir|touch', only: 'python' },
  { kind: 'file', on: 'os', calls: 'replace|symlink' },
  {
    kind: 'file',
    calls:
      '(?:(?:read|write|append|copy)File|mkdir|readdir|unlink|rmdir)(?:Sync)?|rmSync|fopen|fwrite|fread|file_(?:get|put)_contents|File(?:Input|Output)?Stream|File(?:Reader|Writer)',
  },
  { kind: 'file', calls: 'open', only: 'python|c' },
  { kind: 'file', calls: 'rm|cp|mv|touch|chmod|chown|ln|tee|tar', only: 'bash' },
  {
    kind: 'event',
    on: ANY,
    calls: String.raw`emit|[pP]ublish(?:Event|Async)?|dispatchEvent|postMessage|broadcast\w*|perform_(?:later|async)|apply_async|convertAndSend`,
  },
  {
    kind: 'event',
    on: String.raw`\w*(?:[qQ]ueue|[kK]afka\w*|[pP]roducer|[bB]us|[eE]vent_?[dD]ispatcher(?:Interface)?)`,
    calls: '[sS]end\\w*|enqueue|dispatch',
  },
  { kind: 'event', on: '_?dispatcher', calls: 'dispatch', takes: /event/i },
  { kind: 'event', calls: 'emit|broadcast|postMessage' },
  { kind: 'state', on: '(?:local|session)Storage', calls: '(?:set|remove)Item' },
  { kind: 'state', calls: 'setState|setenv|putenv' },
  { kind: 'state', on: 'this|os|System|env', calls: 'setState|Setenv|setProperty|put_env|set_var' },
]

const COMPILED = RULES.map(({ on, calls, only, ...rest }) => ({
  ...rest,
  on: on === undefined ? /^$/ : new RegExp(`(?:^|\\.)(?:${on})$`),
  calls: new RegExp(`^(?:${calls})!?$`),
  only: new RegExp(`^(?:${only ?? '.*'})$`),
}))
const SQL =
  /^\s{0,40}(select\s[^]{1,500}?\sfrom|insert\s+into|update\s+\S+\s+set|delete\s+from|(create|alter|drop)\s+table)\s/i
const TELLING_TYPE = /(?:Repository|Dao|DbContext|EventDispatcher(?:Interface)?)$/
const LONGEST_NAME = 80

/** `declared` is the name of the receiver's type, which may tell what the receiver's own name does not. */
export function effectOfCall(call: Invocation, declared?: string): SideEffect['kind'] | undefined {
  const { name, receiver, node, arguments: given, options } = call
  // Go's `db.CreateParams{…}` only makes a value.
  if (node.type === 'composite_literal') return undefined
  // A form that is saved without a commit only makes the object.
  if (name.length > LONGEST_NAME || options.get('commit')?.text === 'False') return undefined
  // The result of a call or an index is some object with no name.
  const steps = (receiver?.text ?? '').slice(-LONGEST_NAME).replace(/[?!]?\.\s*|->|::/g, '.')
  const owner = /\W$/.test(steps) ? 'result' : steps.replace(/^[@:]|(?<=\.)#|\s/g, '')
  const { family } = node.source.language
  if (name === 'fprintf' && /^std(out|err)$/.test(given[0]?.text ?? '')) return 'log'
  // A service of the application's own is named like the store behind it.
  if (/service$/i.test(owner)) return undefined
  const rule = COMPILED.find(
    ({ kind, on, calls, only, sign, takes }) =>
      calls.test(name) &&
      (on.test(owner) ||
        (/^(database|event)$/.test(kind) && TELLING_TYPE.test(declared ?? '') && on.test(declared ?? ''))) &&
      only.test(family) &&
      (takes?.test(given.map(({ text }) => text).join()) ?? true) &&
      (sign?.test(node.source.text) ?? true),
  )
  if (rule) return rule.kind
  // What a query ends with says whether it writes.
  const [query] = /^(update|delete|insert|del)$/.test(name) ? chainOf(receiver) : []
  if (query && effectOfCall(query) === 'database') return 'database'
  const runsSql =
    /query|exec|prepare|fetch|raw/i.test(name) && given.some((each) => isString(each) && SQL.test(contentOf(each)))
  return runsSql ? 'database' : undefined
}
