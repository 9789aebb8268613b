/** A numbered step of a schema. It may declare the models that it needs again, as they then were. */
export function isMigration(path: string): boolean {
  return /(^|\/)(migrat(e|ions?)|versions)\/[^/\d]*\d[^/]*$/.test(path)
}
