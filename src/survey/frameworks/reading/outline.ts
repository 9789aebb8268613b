import type { Definition } from '../../../code/catalog.ts'
import type { Import } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Site } from '../../facts.ts'

/** The files whose text has `sign`. */
export function showing(files: readonly SourceFile[], sign: RegExp): SourceFile[] {
  return files.filter(({ root }) => sign.test(root.source.text))
}

export function someShow(files: readonly SourceFile[], sign: RegExp): boolean {
  return files.some(({ root }) => sign.test(root.source.text))
}

export function importsIn(file: SourceFile): Import[] {
  return file.imports.flatMap(({ imports }) => imports)
}

export function importsFrom(file: SourceFile, specifier: RegExp): boolean {
  return importsIn(file).some((each) => specifier.test(each.specifier))
}

export function typesIn(files: readonly SourceFile[]): Definition[] {
  return files.flatMap((file) => file.symbols.filter(isType).map((symbol) => ({ symbol, file })))
}

export function memberNamed(type: CodeSymbol | undefined, name: string): CodeSymbol | undefined {
  return type?.members.find(({ shortName }) => shortName === name)
}

/** A setting in the inner class `Meta` of one of Django's models or forms. */
export function metaOf(type: CodeSymbol, name: string): Syntax | undefined {
  return memberNamed(memberNamed(type, 'Meta'), name)?.body
}

/** Below any decorators. */
export function siteOfName({ path, nameNode, start }: CodeSymbol): Site {
  return { path, line: nameNode?.line ?? start }
}
