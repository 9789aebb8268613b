import { ruleOf } from '../requests/fields.ts'
import { controllerRoutes, type ControllerTable } from './controllers.ts'
import { type Framework, joined, withoutLastSlash } from './framework.ts'

const CONTROLLERS: ControllerTable = {
  isController: (marks, { symbol }) =>
    symbol.shortName.endsWith('Controller') || marks.some(({ name }) => name === 'ApiController'),
  prefix: 'Route',
  verb: /^Http(Get|Post|Put|Patch|Delete|Head|Options)$/,
  pathKeys: ['template'],
  guards: (marks) => {
    const isOpen = marks.some(({ name }) => name === 'AllowAnonymous')
    const guarding = isOpen
      ? /^(ValidateAntiForgeryToken|\w+Filter)$/
      : /^(\w*Authorize\w*|ValidateAntiForgeryToken|\w+Filter)$/
    return marks.filter(({ name }) => guarding.test(name)).map(ruleOf)
  },
  url: (prefix, path, handler, controller) => {
    // With no template at all, the application's conventions decide.
    const template = /^~?\//.test(path)
      ? path.replace(/^~/, '')
      : prefix || path
        ? joined(prefix.replace(/^~/, ''), path)
        : '…/[controller]/[action]'
    return withoutLastSlash(template)
      .replace(/\[controller\]/gi, controller.symbol.shortName.replace(/Controller$/, ''))
      .replace(/\[action\]/gi, handler.symbol.shortName.replace(/Async$/, ''))
      .replace(/\[area\]/gi, '…')
  },
}

export const aspNetControllers: Framework = {
  name: 'ASP.NET',
  family: 'c-sharp',
  sign: /\[(Http(Get|Post|Put|Patch|Delete)|Route|ApiController)\b/,
  read: (files, values) => controllerRoutes(CONTROLLERS, files, values),
}
