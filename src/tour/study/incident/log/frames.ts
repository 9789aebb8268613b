export type Runtime = 'node' | 'python' | 'go' | 'jvm' | 'dotnet' | 'ruby' | 'rust' | 'php' | 'elixir' | 'native'

export interface Frame {
  runtime: Runtime
  /** As the machine that failed spelled it. */
  path?: string
  line?: number
  /** The function, after its owners and packages. Empty for a closure that the runtime could not name. */
  names: string[]
  /** The line's text, which Python prints. */
  code?: string
  /** Set for one of the runtime's own methods, which Ruby prints with its caller's place. */
  isBuiltIn?: boolean
  /** Set for a block, a `rescue` or the like, which Ruby prints with the name of the method around it. */
  isInner?: boolean
  /** Set where the runtime printed it once for many times. */
  times?: number
  /** Set where it awaited the frame inside it, or started its goroutine. */
  handoff?: 'await' | 'goroutine'
}

type Reading = Omit<Frame, 'runtime'> | undefined

const LOCATION = /^(.+?):(\d+)(?::\d+)?$/
const JVM_FRAME =
  /^([\w$.<>/@-]+)\(((?:[\w$-]+\.(?:java|kts?|scala|groovy)|Native Method|Unknown Source|<generated>)(?::\d+)?)\)/
const ANONYMOUS =
  /^(<.*>|\{\{?closure.*|func\d+|gowrap\d+|\d+|h[\da-f]{16}|Object|Function|Module|exports|module|glob)$/

/** Each reads one line, and Go and Rust name the function on the line before. */
const READERS: [Runtime, (text: string, previous: string) => Reading][] = [
  ['python', python],
  ['rust', rust],
  ['jvm', jvm],
  ['node', node],
  ['dotnet', dotnet],
  ['go', go],
  ['ruby', ruby],
  ['php', php],
  ['elixir', elixir],
  ['native', native],
]

export function frameIn(line: string, previous: string): Frame | undefined {
  const text = line.trim()
  for (const [runtime, reader] of READERS) {
    const found = reader(text, previous.trim())
    if (found) return { runtime, ...found }
  }
  return undefined
}

/** What follows `at`, which a logger's prefix of an unknown shape may precede. */
function afterAt(text: string): string | undefined {
  const found = /^at |(?:\t|\s\s|[:|\]] )at /.exec(text)
  return found ? text.slice(found.index + found[0].length) : undefined
}

function placed(location: string | undefined): Pick<Frame, 'path' | 'line'> | undefined {
  const [, path, line] = LOCATION.exec(location ?? '') ?? []
  return path === undefined ? undefined : { path, line: Number(line) }
}

function named(steps: readonly string[]): string[] {
  return steps.filter((step) => step && !ANONYMOUS.test(step))
}

function python(text: string): Reading {
  const [, path, line, name = ''] =
    /File ["“]([^"“”]+)["”], line (\d+)(?:,? in (\S+))?/.exec(text) ?? /^(\S+\.py):(\d+): in (\S+)$/.exec(text) ?? []
  return path === undefined ? undefined : { path, line: Number(line), names: named(name.split('.')) }
}

function node(text: string): Reading {
  const [, browserName, address] = /^([\w$.<>/*]*)@(\w[\w-]*:\/\/\S+)$/.exec(text) ?? []
  const rest = address ? `${browserName} (${address})` : afterAt(text)?.replace(/ \{$|["',]{1,2}$/, '')
  if (rest === undefined) return undefined
  const whole = rest.replace(/^async /, '')
  const open = whole.endsWith(')') ? whole.indexOf(' (') : -1
  const [label, location] = open < 0 ? ['', whole] : [whole.slice(0, open), whole.slice(open + 2, -1)]
  const place = /:\d+:\d+$|\.[cm]?[jt]sx?:\d+$/.test(location) ? placed(location) : undefined
  if (!place && !/^(<anonymous>|native|index \d+)$/.test(location)) return undefined
  const name = label.replace(/^new (.+)/, '$1.constructor').replace(/ \[as .*|^[gs]et /, '')
  const names = name.endsWith('<anonymous>') ? [] : named(name.split('.'))
  return { ...place, names, ...(whole !== rest && { handoff: 'await' }) }
}

function jvm(text: string): Reading {
  const [, qualified, location = ''] = JVM_FRAME.exec(afterAt(text) ?? '') ?? []
  if (qualified === undefined) return undefined
  const steps = (qualified.split('/').at(-1) ?? '').split('.')
  const [type = '', method = ''] = steps.splice(-2)
  const [file = '', line] = location.split(':')
  const name = method === '<init>' ? 'constructor' : (method.replace(/^(lambda|access)\$/, '').split('$')[0] ?? '')
  return {
    ...(file.includes('.') && { path: [...steps, file].join('/') }),
    ...(line !== undefined && { line: Number(line) }),
    names: named([...steps, ...type.split('$'), name === 'invoke' || name === 'invokeSuspend' ? '' : name]),
  }
}

function dotnet(text: string): Reading {
  const rest = afterAt(text) ?? /^(?:bei|à|en|em|в|在|場所) (.*)/.exec(text)?.[1]
  const [, qualified, tail = ''] = /^([\w`+<>|$[\],]+\.[\w.`+<>|$[\],]+) ?\([^()]*\)(.*)/.exec(rest ?? '') ?? []
  if (qualified === undefined) return undefined
  const [, path, line] = / (\S.*\.(?:cs|vb|fs|cshtml|razor)):(?:\p{L}+ )?(\d+)/u.exec(afterIn(tail)) ?? []
  // The compiler puts an async method, a lambda or an iterator in a class such as `<Save>d__4`.
  const [, before, made] = /^([^<]*)<+(\w+)>/.exec(qualified) ?? []
  const name = made ? `${before}${made}` : qualified.replace('..ctor', '.constructor')
  const names = named(name.replace(/`\d+|\[[^[\]]*\]/g, '').split(/[.+]/))
  return { ...(path !== undefined && { path, line: Number(line) }), names }
}

/** After the word for "in", in whatever language. */
function afterIn(tail: string): string {
  return /^(?: \[0x\w+\])? \S+( .*)/.exec(tail)?.[1]?.slice(0, 400) ?? ''
}

function go(text: string, previous: string): Reading {
  const place = placed(/^(.+\.(?:go|s):\d+)(?: \+0x.*| \(0x\w+\))?$/.exec(text)?.[1])
  if (!place) return undefined
  const [, creator, qualified] =
    /^(created by )?([\w./%*()[\]·-]+?)(?:\([^()]*\)| in goroutine \d+)?$/.exec(previous) ?? []
  const names = named((qualified?.split('/').at(-1) ?? '').replace(/[(*)]|\[\.\.\.\]|-fm$/g, '').split('.'))
  return { ...place, names, ...(creator && { handoff: 'goroutine' }) }
}

/** A frame with no debugging information has only its first line. */
function rust(text: string, previous: string): Reading {
  const place = placed(/^at (.+\.rs:\d+(?::\d+)?)$/.exec(text)?.[1])
  const label = /^\d+: +(?:0x[\da-f]+ - )?([\w<&].*)$/.exec(place ? previous : text)?.[1] ?? ''
  if (!place && !/^[^ ]+::|^<.*>::/.test(label)) return undefined
  const plain = label.replace(/^<(\S+) as [^>]*>+/, '$1').replace(/<[^<>]*>/g, '')
  return { ...place, names: named(plain.split('::')) }
}

function ruby(text: string): Reading {
  const [, path, line, label = ''] =
    /^(?:\d+: )?(?:from |# |["'])?(.{1,300}?):(\d+):in [`'‘]([^'’]+)['’]/.exec(text) ?? []
  if (path === undefined) return undefined
  const name = label.replace(/^(?:(?:block|rescue|ensure)(?: \(\d+ levels\))? in )+/, '')
  return {
    path,
    line: Number(line),
    names: name.startsWith('<') ? [] : named(name.split(/::|[#.]/)),
    isInner: name !== label,
  }
}

/** PHP names the function that a line calls, not the one that holds it. */
function php(text: string): Reading {
  const [, path, line] = /^#\d+ (.+?\.php)\((\d+)\): /.exec(text) ?? []
  return path === undefined ? undefined : { path, line: Number(line), names: [] }
}

function elixir(text: string): Reading {
  const [, path, line, name = ''] =
    /^(?:\([^()]+\) )?(\S+\.(?:exs?|erl|h?eex)):(\d+): (?:anonymous fn\/\d+ in )?([\w.:?!]+)[/(]/.exec(text) ?? []
  return path === undefined ? undefined : { path, line: Number(line), names: named(name.split('.')) }
}

/** As gdb and the sanitizers print it. */
function native(text: string): Reading {
  const name = /^#\d+ +(?:0x[\da-f]+ in )?([\w:~]+)/.exec(text)?.[1]
  const place = name === undefined ? undefined : placed(text.slice(text.lastIndexOf(' ') + 1))
  return place && { ...place, names: named(name?.split('::') ?? []) }
}
