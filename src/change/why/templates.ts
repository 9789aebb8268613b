import { type Repository, textOf } from '../../repository/repository.ts'

const FOLDERS = ['.github', '', 'docs']
/** A template, or a folder of them. GitHub ignores letter case. */
const NAME = /(^|\/)pull_request_template(\.\w+)?$/i
const MOST_TEMPLATES = 50

/** The repository's pull request templates, whose lines are not the author's words. */
export async function readTemplates(repository: Repository, base: string): Promise<string[]> {
  const listAll = async (folders: readonly string[]): Promise<string[]> =>
    (await Promise.all(folders.map((folder) => repository.list(base, folder)))).flat()
  const named = (await listAll(FOLDERS)).filter((path) => NAME.test(path)).slice(0, MOST_TEMPLATES)
  const paths = [...named, ...(await listAll(named))].slice(0, MOST_TEMPLATES)
  return [...(await repository.read(base, paths)).values()].flatMap((content) => textOf(content) ?? [])
}
