import { languageOf } from '../../src/code/languages/registry.ts'
import { accepts } from '../../src/code/references.ts'
import { SourceFile } from '../../src/code/source-file.ts'
import type { Statement } from '../../src/code/statements.ts'
import { codeKey, tokensOf } from '../../src/code/tokens.ts'
import { Workspace } from '../../src/code/workspace.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { TestRepo } from '../support/repo.ts'

export async function parsed(path: string, text: string) {
  const language = languageOf(path, text)
  const file = language && (await SourceFile.parse(path, text, language))
  if (!(file instanceof SourceFile)) throw new Error(`${path} was not parsed: ${file}`)
  return file
}

export async function keyOfText(path: string, text: string) {
  return codeKey(tokensOf((await parsed(path, text)).root))
}

/** `if{throw} return`, with the branch before any statement that is not in a body: `if{do else:do}`. */
export function shapeOf(statements: readonly Statement[]): string {
  const prefixes = { body: '', otherwise: 'else:', closure: 'closure:', value: 'value:' }
  return statements
    .map(({ branch, kind, children }) => prefixes[branch] + kind + (children.length ? `{${shapeOf(children)}}` : ''))
    .join(' ')
}

/** A workspace that is given the first of `files`, and has to search a real repository for the others. */
export async function searched(files: Record<string, string>, names: string[]) {
  const repo = new TestRepo()
  const commit = repo.commit(files)
  const workspace = new Workspace(await GitRepository.open(repo.dir), commit, () => true)
  const [[path, text]] = Object.entries(files) as [[string, string]]
  workspace.add(await parsed(path, text))
  await workspace.search(names)
  return workspace
}

/** Each mention of `names` outside imports, as `holder → target`. A guess ends in `?`, and a misfit call in `!`. */
export async function resolved(files: Record<string, string>, names: string[]) {
  const workspace = await searched(files, names)
  const references = workspace.referencesTo(new Set(names)).filter(({ isImport }) => !isImport)
  return references.map((reference) => {
    const found = workspace.resolver.resolve(reference)
    const isMisfit = found && reference.call && !accepts(found.symbol, reference.call)
    const target = found ? `${found.symbol.path}:${found.symbol.start}` : 'nothing'
    return `${reference.holder?.shortName ?? 'top'} → ${target}${found?.inferred ? '?' : ''}${isMisfit ? '!' : ''}`
  })
}
