import { UNKNOWN } from '../../facts.ts'
import type { Invocation } from '../reading/invocations.ts'
import { someShow } from '../reading/outline.ts'
import { ruleOf } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { controllerRoutes, type ControllerTable } from './controllers.ts'
import { type Framework, joined } from './framework.ts'
import { filterChainGuards } from './spring-security.ts'

const TABLE: ControllerTable = {
  isController: (marks) => marks.some(({ name }) => /^(Rest)?Controller$/.test(name)),
  prefix: 'RequestMapping',
  verb: /^(Get|Post|Put|Patch|Delete)Mapping$/,
  pathKeys: ['value', 'path'],
  // An interface that is generated from a specification holds its own mappings.
  plainBases: /^(?!\w*(Api|Controller|Resource)$)|^ErrorController$/,
  guards: springGuards,
  // `${api.base}` is filled in from the settings.
  url: (prefix, path) => joined(...[prefix, path].map((part) => part.replace(/\\?\$\{[^{}]*\}/g, UNKNOWN))),
}

export const spring: Framework = {
  name: 'Spring',
  family: 'jvm',
  sign: /\bspringframework\.(web|stereotype)\b/,
  handles: /^@(Rest)?Controller\b/m,
  wiring: {
    words: ['addPathPrefix', 'setPathPrefixes', 'authorizeHttpRequests', 'authorizeRequests'],
    text: /PathPrefix|\.authorize(Http)?Requests\b/,
  },
  settingsFor: (path) =>
    ['properties', 'yml', 'yaml'].map((type) => path.replace(/(?<=src\/main\/).*/, `resources/application.${type}`)),
  read: (files, values) => {
    const isRewritten = someShow(files, /\b(addPathPrefix|setPathPrefixes)\(/)
    const chainGuards = filterChainGuards(files, values)
    return controllerRoutes(TABLE, files, values).map((route) => ({
      ...route,
      guards: [...(isRewritten ? [] : chainGuards(route)), ...route.guards],
      url: joined(contextPath(route.path, values), isRewritten ? UNKNOWN : '', route.url),
    }))
  },
}

export function springGuards(marks: Invocation[]): string[] {
  return marks.filter(({ name }) => /^(PreAuthorize|Secured|RolesAllowed|DenyAll)$/.test(name)).map(ruleOf)
}

/** From the settings of the project that holds the controller. */
function contextPath(controller: string, { settings }: Values): string {
  const own = [...settings].filter(([path]) => controller.startsWith(path.replace(/resources\/[^/]+$/, '')))
  const setting = /^ {0,20}(?:server\.(?:servlet\.)?|servlet\.)?context-path ?[:=] ?["']?([^\s"']*)/m
  const path = own.map(([, text = '']) => setting.exec(text)?.[1]).find(Boolean) ?? ''
  return path.includes('$') ? UNKNOWN : path
}
