import { type Repository, textOf } from '../../repository/repository.ts'

const FOLDERS = ['.github/', '', 'docs/']
const NAMES = ['pull_request_template', 'PULL_REQUEST_TEMPLATE', 'Pull_Request_Template']
const EXTENSIONS = ['.md', '.MD', '.txt', '']
/** Nearly any template in English holds one of these. */
const COMMON_WORDS = ['the', 'this', 'a', 'to', 'of', 'and', 'Description', 'Summary']

/** The repository's pull request templates, whose lines are not the author's words. */
export async function readTemplates(repository: Repository, base: string): Promise<string[]> {
  const stems = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name))
  // A repository cannot list a folder, but it can search one.
  const inFolders = await repository.search(
    base,
    COMMON_WORDS,
    NAMES.map((name) => `${name}/*`),
  )
  const paths = [...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension)), ...inFolders]
  return [...(await repository.read(base, paths)).values()].flatMap((content) => textOf(content) ?? [])
}
