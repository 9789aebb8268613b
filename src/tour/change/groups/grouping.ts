import { groupBy, maxBy, only, sum, unique } from '../../../base/collections.ts'
import type { Analysis } from '../../../change/analysis.ts'
import type { Differences } from '../../../change/behavior/differences.ts'
import { changeOf, fileOn, type Part, sizeOf, symbolOf } from '../../../change/parts.ts'
import { editOf, pointOf } from '../../../change/mechanical/same-edit.ts'
import type { Use } from '../../../change/uses.ts'
import { namesOf, vocabularyOf } from '../../../change/vocabulary.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { keyOf } from '../../../code/tokens.ts'
import { comesOrGoes, isTypePart } from '../part-traits.ts'
import type { Topic } from '../topic.ts'
import { canLead, type Group, groupOf, importanceOf } from './group.ts'

/** With more parts than this, working out the behavior of each would take too long. */
const MOST_COMPARED = 150
/** Sizes in changed lines. */
const SMALL = { followUp: 8, helper: 15, helperOfNewCode: 30, accessor: 4 }
/** A shorter name may be in another file by chance. */
const SHORTEST_TELLING_NAME = 4

/** Each edited or new function leads a group, unless it only serves another. What is too slight to lead joins its user. */
export class Grouping {
  readonly #groupOf = new Map<Part, Group>()
  readonly #analysis: Analysis
  readonly #topic: Topic
  readonly #usesOf: Map<Part, Use[]>
  readonly #usesFrom: Map<Part | undefined, Use[]>

  constructor(analysis: Analysis, parts: readonly Part[], topic: Topic, differences: Differences) {
    this.#analysis = analysis
    this.#topic = topic
    const uses = analysis.uses.filter(({ isTest }) => !isTest)
    this.#usesOf = groupBy(uses, ({ target }) => target)
    this.#usesFrom = groupBy(uses, ({ from }) => from)
    for (const part of parts) this.#groupOf.set(part, groupOf([part]))
    this.#joinMembers(parts)
    this.#joinEchoes(parts, editOf)
    if (parts.length <= MOST_COMPARED)
      this.#joinEchoes(
        this.groups.map(({ lead }) => lead),
        (part) => pointOf(differences.of(part)),
      )
    this.#joinNamesakes(parts)
    this.#joinFollowUps()
    this.#joinHelpers()
    this.#joinSiblings()
    this.#joinSlightSymbols()
    this.#joinSlightByFile()
    this.#joinImports()
  }

  get groups(): Group[] {
    return unique(this.#groupOf.values())
  }

  #absorb(host: Group | undefined, guest: Group | undefined): void {
    if (!host || !guest || host === guest || this.#analysis.odd.has(guest.lead)) return
    for (const part of guest.parts) this.#groupOf.set(part, host)
    for (const part of guest.parts) host.parts.push(part)
  }

  #best(groups: readonly (Group | undefined)[]): Group | undefined {
    const known = unique(groups.flatMap((group) => group ?? []))
    return maxBy(known, (group) => importanceOf(group, this.#topic))
  }

  #joinAll(parts: readonly Part[]): Group | undefined {
    const groups = parts.map((part) => this.#groupOf.get(part))
    const host = this.#best(groups.filter((group) => group && canLead(group.lead))) ?? this.#best(groups)
    for (const part of parts) this.#absorb(host, this.#groupOf.get(part))
    return host
  }

  /** A type that is wholly new or gone is one thing, with the methods that Go and Rust declare outside it. */
  #joinMembers(parts: readonly Part[]): void {
    const wholes = parts.filter((part) => part.kind === 'symbol' && comesOrGoes(part))
    const bySymbol = new Map(wholes.map((part) => [symbolOf(part), part]))
    const typeKey = (part: Part, name?: string): string => `${part.file.path} ${changeOf(part)} ${name}`
    const types = new Map(wholes.filter(isTypePart).map((part) => [typeKey(part, symbolOf(part)?.shortName), part]))
    for (const part of wholes) {
      const { parent, owner } = symbolOf(part) ?? {}
      const holder = parent ? bySymbol.get(parent) : types.get(typeKey(part, owner))
      this.#absorb(holder && this.#groupOf.get(holder), this.#groupOf.get(part))
    }
    // A module that only wraps one type is not what is new.
    for (const part of wholes) {
      const [group, parent] = [this.#groupOf.get(part), symbolOf(part)?.parent]
      if (
        group &&
        parent?.kind === 'module' &&
        parent === symbolOf(group.lead) &&
        parent.members.length === 1 &&
        isTypePart(part)
      )
        group.lead = part
    }
  }

  /** The same edit in two or three places is too few to fold, and still one thing to read. */
  #joinEchoes(parts: readonly Part[], keyFor: (part: Part) => string | undefined): void {
    for (const same of groupBy(parts, (part) => keyFor(part) ?? part).values()) {
      const echoes = same.flatMap((part) => this.#groupOf.get(part)?.echoes ?? [])
      const host = same.length > 1 ? this.#joinAll(same) : undefined
      host?.echoes.push(
        ...[...same, ...echoes].filter(
          (part) => part !== host.lead && host.parts.includes(part) && !host.echoes.includes(part),
        ),
      )
    }
  }

  /** Overloads, a prototype and its definition, and an interface's method with those that implement it. */
  #joinNamesakes(parts: readonly Part[]): void {
    const functions = parts.filter((part) => {
      const symbol = symbolOf(part)
      return symbol !== undefined && isRunnable(symbol)
    })
    const placeOf = ({ file }: Part): string => file.path.replace(/\.[^/]*$/, '')
    for (const same of groupBy(functions, (part) => `${placeOf(part)} ${symbolOf(part)?.name}`).values())
      this.#joinAll(same)
    const leading = functions.filter((part) => this.#groupOf.get(part)?.lead === part && !symbolOf(part)?.isConstructor)
    for (const same of groupBy(leading, (part) => symbolOf(part)?.shortName).values()) {
      const isDeclared = same.some((part) => !symbolOf(part)?.body)
      const reshaped = same.filter((part) => comesOrGoes(part) || isReshaped(part))
      if (isDeclared) this.#joinAll(reshaped)
    }
  }

  /** Callers that only keep up with a new signature. One alone stays a stop, since it shows where the new value is from. */
  #joinFollowUps(): void {
    const followed = new Map<Group, Group | undefined>()
    for (const group of this.groups) {
      const { lead, parts } = group
      if (
        !lead.old ||
        lead.lines.new.length === 0 ||
        sizeOf(lead) > SMALL.followUp ||
        parts.length > 1 + group.echoes.length
      )
        continue
      const calls = (this.#usesFrom.get(lead) ?? []).filter(
        ({ target, reference }) => reference.call && isReshaped(target),
      )
      const isInCall = (line: number): boolean =>
        calls.some(({ reference: { call } }) => call && call.node.line <= line && line <= call.node.endLine)
      if (lead.lines.new.every(isInCall) && !isReshaped(lead))
        followed.set(group, this.#best(calls.map(({ target }) => this.#groupOf.get(target))))
    }
    for (const [host, own] of groupBy(followed.keys(), (group) => followed.get(group))) {
      if (sum(own, ({ parts }) => parts.length) > 1)
        for (const group of own) this.#absorb(host && this.#groupOf.get(host.lead), group)
    }
  }

  /** A short new function with one user is read where it is used. */
  #joinHelpers(): void {
    for (const group of this.groups) {
      const { lead } = group
      const user = only(this.#usersOf(group))
      if (lead.old || !lead.new || !user) continue
      const beside = user.lead.old ? SMALL.helper : SMALL.helperOfNewCode
      const size = sum(group.parts, sizeOf)
      if (size <= (user.lead.file === lead.file ? beside : lead.new.kind === 'method' ? SMALL.accessor : 0))
        this.#absorb(user, group)
    }
  }

  /** Several short new methods of one type. */
  #joinSiblings(): void {
    const short = this.groups.filter(
      ({ lead, parts }) => !lead.old && canLead(lead) && sum(parts, sizeOf) <= SMALL.followUp,
    )
    for (const same of groupBy(short, ({ lead }) => `${lead.file.path} ${lead.new?.owner}`).values())
      this.#joinAll(same.map(({ lead }) => lead))
  }

  #usersOf(group: Group): Group[] {
    const users = group.parts
      .flatMap((part) => this.#usesOf.get(part) ?? [])
      .flatMap(({ from }) => (from && this.#groupOf.get(from)) ?? [])
    return unique(users).filter((user) => user !== group)
  }

  /** Fields, constants, types and removed code go with what uses or names them, or else with their file. */
  #joinSlightSymbols(): void {
    const hosts = this.groups.filter(leads)
    const hostsIn = groupBy(hosts, ({ lead }) => lead.file)
    const naming = groupBy(
      hosts.flatMap((host) =>
        unique(host.parts.flatMap((part) => [...vocabularyOf(part).all])).map((name) => ({ name, host })),
      ),
      ({ name }) => name,
    )
    for (const group of this.groups.filter((each) => !leads(each) && each.lead.kind === 'symbol')) {
      const names = group.parts.flatMap((part) => symbolOf(part)?.shortName ?? [])
      const users = this.#usersOf(group).filter(leads)
      const namers = names.flatMap((name) => naming.get(name) ?? []).map(({ host }) => host)
      const isBeside = (host: Group): boolean => host.lead.file === group.lead.file
      const host =
        this.#best([...users, ...namers].filter(isBeside)) ??
        this.#best(users) ??
        (names.some((name) => name.length >= SHORTEST_TELLING_NAME) ? this.#best(namers) : undefined) ??
        this.#best(hostsIn.get(group.lead.file) ?? [])
      this.#absorb(host, group)
    }
  }

  /** What is still too slight goes with the best group of its file, or of the code that moved out of it. */
  #joinSlightByFile(): void {
    const byFile = groupBy(this.#groupOf.keys(), ({ file }) => file)
    const origins = groupBy(
      [...this.#groupOf.keys()].filter(({ oldFile }) => oldFile),
      (part) => fileOn('old', part),
    )
    for (const [file, own] of byFile) {
      const groups = unique([...own, ...(origins.get(file) ?? [])].flatMap((part) => this.#groupOf.get(part) ?? []))
      const slight = groups.filter((group) => !leads(group) && group.lead.file === file)
      const settled = groups.filter((group) => !slight.includes(group))
      const host =
        this.#best(settled.filter(({ lead }) => lead.file === file)) ??
        this.#best(slight.filter(({ lead }) => lead.kind === 'symbol')) ??
        this.#best(settled) ??
        this.#best(slight)
      for (const group of slight) this.#absorb(host, group)
    }
  }

  /** An import or export of changed code is part of its story. */
  #joinImports(): void {
    const named = groupBy(
      [...this.#groupOf.keys()].flatMap((part) =>
        part.kind === 'imports' ? [] : namesOf(part).map((name) => ({ name, part })),
      ),
      ({ name }) => name,
    )
    for (const group of this.groups.filter(({ lead }) => lead.kind === 'imports')) {
      const { gained, lost } = vocabularyOf(group.lead)
      const imported = [...gained, ...lost].flatMap((name) => named.get(name) ?? [])
      this.#absorb(this.#best(imported.map(({ part }) => this.#groupOf.get(part))), group)
    }
  }
}

function leads({ lead, parts }: Group): boolean {
  return canLead(lead) || (isTypePart(lead) && !lead.old && parts.some(canLead))
}

/** Whether its name, its type or its parameters change. */
function isReshaped({ old, new: now }: Part): boolean {
  const [before, after] = [old, now].map((symbol) =>
    [symbol?.shortName, keyOf(symbol?.type), symbol?.parameters?.map(({ node }) => keyOf(node))].join(),
  )
  return old !== undefined && now !== undefined && before !== after
}
