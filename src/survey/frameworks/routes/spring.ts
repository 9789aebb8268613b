import { ruleOf } from '../requests/fields.ts'
import { controllerRoutes, type ControllerTable } from './controllers.ts'
import { type Framework, joined } from './framework.ts'

const TABLE: ControllerTable = {
  isController: (marks) => marks.some(({ name }) => /^(Rest)?Controller$/.test(name)),
  prefix: 'RequestMapping',
  verb: /^(Get|Post|Put|Patch|Delete)Mapping$/,
  pathKeys: ['value', 'path'],
  guards: (marks) => marks.filter(({ name }) => /^(PreAuthorize|Secured|RolesAllowed|DenyAll)$/.test(name)).map(ruleOf),
  // `${api.base}` is filled in from the settings.
  url: (prefix, path) => joined(...[prefix, path].map((part) => part.replace(/\\?\$\{[^{}]*\}/g, '…'))),
}

export const spring: Framework = {
  name: 'Spring',
  family: 'jvm',
  sign: /\bspringframework\.(web|stereotype)\b/,
  read: (files, values) => controllerRoutes(TABLE, files, values),
}
