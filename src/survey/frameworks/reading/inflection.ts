import pluralize from 'pluralize'

export function singular(name: string): string {
  return name.replace(/[a-z]{1,40}$/, (word) => pluralize.singular(word))
}

export function plural(name: string): string {
  return name.replace(/[a-z]{1,40}$/, (word) => pluralize.plural(word))
}

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_').toLowerCase()
}
