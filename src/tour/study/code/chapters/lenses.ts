import { unique } from '../../../../base/collections.ts'
import { code, count, type Prose } from '../../../../base/prose.ts'
import type { Chapter, Visit } from '../ground.ts'
import { hitsOf, holdersOf } from '../search.ts'
import { around, at, listed, nameOf, quoted, visitTo } from '../visits.ts'

/** A concern that shows in the text of the code. Its words claim only what the pattern proves. */
interface Lens {
  theme: Prose
  pattern: RegExp
  /** Reads before "in `name`". */
  title: Prose
  /** What the matching lines do, after "12 lines seem to". */
  lines: Prose
  advice: Prose
}

const TRUST = 'Where trust changes'
const MOST_PLACES = 5

const LENSES = {
  credentials: {
    theme: TRUST,
    pattern:
      /\b(?:jwt|JWT|bcrypt|argon2|Bcrypt|hmac|HMAC|Guardian)(?:\.|::)\w+\(|\b(?:check|verify|valid|hash|set)_?[pP]assword\w*\??\(|\b(?:compare_digest|secure_compare|timingSafeEqual|ConstantTimeCompare)\(|['"]Authorization['"]/,
    title: 'Credentials are handled',
    lines: 'sign, hash, compare or carry a credential',
    advice: 'Check what each does when the credential is missing, wrong or expired.',
  },
  secrets: {
    theme: TRUST,
    pattern: /SECRET|\b(?:secret|private|signing|api)_?[kK]ey\b|_TOKEN\b|\bclient_?[sS]ecret/,
    title: 'Secrets are read',
    lines: 'name a secret, a key or a token',
    advice: 'Follow each to where it is stored, logged or sent, and look for a default.',
  },
  sinks: {
    theme: TRUST,
    pattern:
      /(?<![.\w])(?:eval|exec|system|popen|unserialize|strcpy|sprintf)\(|\b(?:pickle\.loads?|yaml\.load|Marshal\.load|exec\.Command\w*|Process\.Start|binary_to_term)\(|shell=True|dangerouslySetInnerHTML|\.innerHTML ?=|\bhtml_safe\b|\bmark_safe\(|\$(?:query|execute)RawUnsafe|InsecureSkipVerify|\bunsafe \{/,
    title: 'Data can turn into code',
    lines: 'run, load or insert something as it is',
    advice: 'None is a fault in itself. For each, find out whether a stranger can reach its input.',
  },
  logging: {
    theme: 'What it leaves behind',
    pattern:
      /\b(?:s?log|Log|_?logger|Logger|LOG(?:GER)?|Trace|console|tracing|metrics?|:telemetry|Sentry)(?:\.|::)(?:[lL]og|[dD]ebug|[iI]nfo|[wW]arn|[eE]rror|[fF]atal|[pP]rint|Verbose|exception|execute|capture|inc|record|observe)\w*!?[( ]|\b(?:warn|error|info)!\(/,
    title: 'The most is logged or measured',
    lines: 'log or measure',
    advice: 'Search the logs for these messages to learn how far a run got.',
  },
  caches: {
    theme: 'Where time goes',
    pattern:
      /[cC]ache\w*(?:\.|\[|->)|@(?:\w+\.)?(?:lru_cache|cache|cached_property|Cacheable)\b|\b(?:useMemo|memoize\w*|sync\.(?:Once|Pool)|OnceCell)\b/,
    title: 'Results are kept',
    lines: 'use a cache or a memo',
    advice: 'For each, look for what bounds it and what empties it.',
  },
  concurrency: {
    theme: 'Where time goes',
    pattern:
      /\bgo (?:func|\w+[.(])|\b(?:Promise\.all\w*|Task\.(?:Run|WhenAll|WhenAny|async\w*)|asyncio\.gather|thread::spawn|Thread(?:\.new)?)\(|\.Lock\(\)|\b(?:synchronized|lock) ?\(|\.synchronize\b/,
    title: 'Work runs side by side',
    lines: 'start concurrent work or take a lock',
    advice: 'Here the order of events can differ from the order of the lines.',
  },
  flags: {
    theme: 'What users see',
    pattern:
      /[fF]eature_?(?:[fF]lag|[tT]oggle|[eE]nabled)|FEATURE_|\bFlipper\b|\b(?:is_?[eE]nabled|variation)\(['"]|\bENABLE_[A-Z]/,
    title: 'Features are switched',
    lines: 'consult a flag',
    advice: 'What a user gets may differ from what the code seems to do.',
  },
  wording: {
    theme: 'What users see',
    pattern:
      /(?<![\w.])(?:t|_|_l|gettext|flash|toast)\(['"]|\b(?:I18n\.t|i18n\.t|addFlashAttribute|put_flash|NewLocalizedError\w*)\(|\bflash\[/,
    title: 'Users are spoken to',
    lines: 'put words before a user',
    advice: 'Search for the words on the screen, or for their key, to find the code behind them.',
  },
  prompts: {
    theme: 'Models and agents',
    pattern:
      /\b(?:system|SYSTEM|user)_?(?:[pP]rompt|PROMPT)|['"`]You are (?:an?|the) |\brole['"]?: ?['"]system|\b(?:completions|messages|responses)\.(?:create|stream)\(|\b(?:generate|stream)Text\(/,
    title: 'A model is prompted',
    lines: 'build a prompt or call a model',
    advice: 'Look at whose text goes in, and at what is done with the answer.',
  },
  tools: {
    theme: 'Models and agents',
    pattern: /@(?:\w+\.)?(?:function_)?tool\b|\b(?:registerTool|tool_use|tool_calls|input_schema|inputSchema)\b/,
    title: 'A model is given tools',
    lines: 'declare a tool or handle a call of one',
    advice: 'Whatever a tool can do, a prompt can make it do.',
  },
  queries: {
    theme: 'Where time goes',
    pattern:
      /\b(?:SELECT\b|INSERT INTO|DELETE FROM|UPDATE \w+ SET)|\.(?:find(?:One|Many|All|By|Unique|First)\w*|filter_by|select_related|prefetch_related|Include|preload|includes|joins|createQueryBuilder|scalars?)\(|\.objects\.\w+\(|\bRepo\.\w+/,
    title: 'The database is asked the most',
    lines: 'hold a query',
    advice: 'Look for the limit on each, and for an index behind its conditions.',
  },
} satisfies Record<string, Lens>

/** A stop on the function where the concern is thickest, with the other places that have it. */
export function lens(name: keyof typeof LENSES): Chapter {
  const { theme, pattern, title, lines, advice }: Lens = LENSES[name]
  return (ground): Visit[] => {
    // An array's `includes` and a list's `findIndex` are no queries.
    if (name === 'queries' && !ground.project.stack.some(({ kind }) => kind === 'database')) return []
    const hits = hitsOf(ground.files, pattern).filter(({ holder, line }) => line !== holder?.symbol.nameNode?.line)
    const holders = holdersOf(ground, hits)
    const [best] = holders
    const first = best?.hits[0] ?? hits[0]
    if (!first) return []
    const places = unique(
      [...holders.flatMap((holder) => holder.hits.slice(0, 1)), ...hits],
      ({ path, holder }) => holder?.symbol ?? path,
    )
    const files = unique(hits, ({ path }) => path).length
    return [
      {
        ...(best
          ? { ...visitTo(best.definition, first.line), ...quoted(best.definition) }
          : { locations: [around(first.path, first.file.root.source.text, first.line)] }),
        key: `lens ${name}`,
        theme,
        title: `${title} in ${best ? nameOf(best.definition) : code(first.path)}`,
        explanation: `${count(hits.length, 'line')} in ${count(files, 'file')} ${hits.length > 1 ? 'seem' : 'seems'} to ${lines}. ${advice}`,
        passages: listed(
          undefined,
          places.map((hit) => ({
            text: `${hit.holder ? `${nameOf(hit.holder)}: ` : ''}${code(hit.text, 70)}`,
            at: at(hit),
          })),
          MOST_PLACES,
        ),
      },
    ]
  }
}
