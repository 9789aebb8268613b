import type { Codebase } from './codebase.ts'
import type { Entity } from './facts.ts'
import { prismaEntities } from './frameworks/entities/prisma.ts'

/** By path and line. */
export function entitiesOf(codebase: Codebase): Promise<Entity[]> {
  return codebase.once(entitiesOf, async () => {
    const paths = codebase.files.map(({ path }) => path).filter((path) => path.endsWith('.prisma'))
    return prismaEntities(await codebase.workspace.read(paths))
  })
}
