import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { unique } from '../../../base/collections.ts'
import type { Import } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isType } from '../../../code/symbols.ts'
import { rubyKit } from '../../kits/ruby.ts'
import { captionOf, type Example, FOLDER } from '../../script.ts'
import type { Dialect, Place } from '../dialect.ts'
import { rubyString, snippetPiece } from './pieces.ts'
import { requiredPath, requireOf, testsIn } from './tests.ts'

const BUILT_IN = /^(show|show_error|puts|pp?|raise|lambda|proc|loop|format|sprintf|catch|throw|rand|block_given\?)$/
const UNWANTED_CONSTANT =
  /^(File|FileUtils|Dir|IO|Tempfile|Process|Open3|Net|\w*Socket|TCPServer|Kernel|ENV|Minitest|RSpec|WebMock|Timecop)$/

const STANDARD = /(?<![:\w])(StringIO|JSON|YAML|Set|Time|Date|URI|OpenStruct|Pathname|Logger|SecureRandom|ERB)(?=[.[])/g

export const ruby: Dialect = {
  fence: /^(rb|ruby)?$/,
  unwantedImport: /^(open3|open-uri|net\/\w+)$/,
  isBuiltIn: (name) => BUILT_IN.test(name) || (/^[A-Z]/.test(name) && !UNWANTED_CONSTANT.test(name)),
  testsIn,
  snippetPiece,
  imported({ specifier }, file, place) {
    const path = requiredPath(specifier, file, place)
    return path === undefined ? { specifier } : requireOf(path)
  },
  importOf: ({ symbol, file }) => (isType(symbol) ? requireOf(file.path) : undefined),
  loads,
  call({ symbol }, given, receiver) {
    const callee = isType(symbol)
      ? `${constantOf(symbol.fullName)}.new`
      : `${receiver === symbol.parent?.shortName ? constantOf(symbol.parent?.fullName) : receiver}.${symbol.shortName}`
    return given.length > 0 ? `${callee}(${given.join(', ')})` : callee
  },
  blank: ({ fullName }) => `${constantOf(fullName)}.allocate`,
  assign: (name, value) => `${name} = ${value}`,
  listing(file, place) {
    const type = file.symbols.find((symbol) => isType(symbol) && symbol.members.some(({ parameters }) => parameters))
    const value = `${constantOf(type?.fullName)}.instance_methods(false).sort`
    return type && { imports: loads(file, place), lines: [`show(${rubyString(value)}, ${value})`] }
  },
  script(stem, examples, file, place) {
    const name = `${stem}.rb`
    const imports = examples.flatMap((example) => example.imports)
    const required = unique(
      [...loads(file, place).slice(0, -1), ...imports, requireOf(file.path), ...standardFor(examples)].map(
        ({ specifier }) => specifier,
      ),
    )
    const head = required.map(
      (specifier) => `${specifier.startsWith('.') ? 'require_relative' : 'require'} ${rubyString(specifier)}`,
    )
    const blocks = examples.map((example) =>
      [`example ${rubyString(captionOf(example))} do`, ...example.lines.map((line) => `  ${line}`), 'end'].join('\n'),
    )
    const libraries = place.codebase.files
      .filter(({ path }) => path.endsWith('.gemspec'))
      .map(({ path }) => posix.join(posix.dirname(path), 'lib'))
    // With no lock file, Bundler would write one.
    const isBundled = existsSync(join(place.root, 'Gemfile.lock'))
    return {
      name,
      body: [["require_relative 'kit'", ...head].join('\n'), ...blocks, 'findings'].join('\n\n'),
      command: ['ruby', ...(isBundled ? ['-rbundler/setup'] : []), `${FOLDER}/${name}`],
      kit: { 'kit.rb': rubyKit(unique([`${place.home}lib`, ...libraries]).map(rubyString)) },
    }
  },
}

/** A test framework loads these on the way, so a test seldom asks for them. */
function standardFor(examples: Example[]): Import[] {
  const names = examples.flatMap(({ lines }) => lines.join('\n').match(STANDARD) ?? [])
  return names.map((name) => ({ specifier: name === 'OpenStruct' ? 'ostruct' : name.toLowerCase() }))
}

function constantOf(fullName = ''): string {
  return fullName.replaceAll('.', '::')
}

/** A gem's file counts on the gem's main file having been loaded. */
function loads({ path }: SourceFile, { codebase }: Place): Import[] {
  const main = path.replace(/((?:^|\/)lib\/[^/]+)\/.*$/, '$1.rb')
  return unique([main, path])
    .filter((each) => codebase.roleOf(each))
    .map(requireOf)
}
