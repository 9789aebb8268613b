import * as z from 'zod/mini'
import type { Content } from '../../repository/repository.ts'
import { type GitHub, unlessMissing } from './client.ts'

export interface Tree {
  /** Git's mode for each file and folder. */
  modes: Map<string, string>
  /** Set where the repository has more files than GitHub lists. */
  isTruncated: boolean
}

/** A query is stopped after ten seconds. */
const BLOBS_IN_A_QUERY = 50
const FILES_IN_A_PAGE = 300

const treeSchema = z.object({ truncated: z.boolean(), tree: z.array(z.object({ path: z.string(), mode: z.string() })) })
/** Anything that is no blob has none of these. */
const blobSchema = z.nullable(
  z.object({ text: z.nullish(z.string()), isBinary: z.nullish(z.boolean()), isTruncated: z.optional(z.boolean()) }),
)

/** A folder is answered with a list. */
const fileSchema = z.union([z.object({ content: z.optional(z.string()) }), z.array(z.unknown())])
const commitSchema = z.object({
  files: z.array(z.object({ filename: z.string(), previous_filename: z.optional(z.string()) })),
})

export async function readTree(github: GitHub, commit: string): Promise<Tree> {
  const { tree, truncated } = await github.ask("list a commit's files", treeSchema, ({ git }) =>
    git.getTree({ ...github.name, tree_sha: commit, recursive: 'true' }),
  )
  return { modes: new Map(tree.map(({ path, mode }) => [path, mode])), isTruncated: truncated }
}

export async function readTexts(
  github: GitHub,
  commit: string,
  paths: readonly string[],
): Promise<Map<string, Content>> {
  const contents = new Map<string, Content>()
  for (let start = 0; start < paths.length; start += BLOBS_IN_A_QUERY) {
    const batch = paths.slice(start, start + BLOBS_IN_A_QUERY)
    // Paths travel as variables, so none can become part of the query.
    const variables = { ...github.name, ...Object.fromEntries(batch.map((path, n) => [`f${n}`, `${commit}:${path}`])) }
    const declared = Object.keys(variables).map((name) => `$${name}: String!`)
    const fields = batch.map(
      (_, n) => `f${n}: object(expression: $f${n}) { ... on Blob { text isBinary isTruncated } }`,
    )
    const { repository } = await github.query(
      'read the changed files',
      z.object({ repository: z.record(z.string(), blobSchema) }),
      `query(${declared.join(', ')}) { repository(owner: $owner, name: $repo) { ${fields.join(' ')} } }`,
      variables,
    )
    batch.forEach((path, n) => contents.set(path, contentOfBlob(repository[`f${n}`])))
  }
  return contents
}

export async function readFileBytes(github: GitHub, commit: string, path: string): Promise<Buffer | undefined> {
  const file = await unlessMissing(
    github.ask(`read ${path}`, fileSchema, ({ repos }) => repos.getContent({ ...github.name, path, ref: commit })),
  )
  return Array.isArray(file) || file?.content === undefined ? undefined : Buffer.from(file.content, 'base64')
}

/** The paths that a commit touches, or none where GitHub may not have listed them all. */
export async function readTouchedPaths(github: GitHub, commit: string): Promise<string[]> {
  const { files } = await github.ask('read a commit', commitSchema, ({ repos }) =>
    repos.getCommit({ ...github.name, ref: commit }),
  )
  if (files.length >= FILES_IN_A_PAGE) return []
  return files
    .flatMap(({ filename, previous_filename: previous }) => (previous ? [previous, filename] : filename))
    .sort()
}

function contentOfBlob(blob: z.infer<typeof blobSchema> | undefined): Content {
  if (blob?.isBinary) return { unread: 'binary' }
  if (blob?.isTruncated) return { unread: 'too large' }
  return typeof blob?.text === 'string' ? { text: blob.text } : { unread: 'missing' }
}
