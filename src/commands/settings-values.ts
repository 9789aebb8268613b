import type { IgnoreRule } from '../change/mechanical/ignore-rules.ts'
import type { RoleRules } from '../change/read-files.ts'

export interface Settings extends RoleRules {
  style: 'tour' | 'walkthrough'
  order: 'flow' | 'foundations'
  ignoreChanges: IgnoreRule[]
  publicTicketText?: boolean
  skip: { drafts: boolean; authors: string[]; labels: string[] }
  language?: string
  instructions?: string
  narrateForks?: boolean
}

export const DEFAULT_SETTINGS: Settings = {
  style: 'tour',
  order: 'flow',
  ignore: [],
  ignoreChanges: [],
  roles: {},
  skip: { drafts: false, authors: [], labels: [] },
}
