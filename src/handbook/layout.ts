/** The handbook's files, by their paths in its folder. */
export const FOLDER = 'walkthrough'
export const ENTRY_POINTS = 'entry-points.md'
export const COVERAGE_PLAN = 'coverage-plan.md'
export const OPEN_QUESTIONS = 'open-questions.md'
export const UNIFIED = 'unified-walkthrough.md'
export const INDEX = 'unified/index.md'
export const STATE = '.state.json'
export const SUBFOLDERS = ['sections', 'validation', 'unified']

const OWN =
  /^(?:(?:entry-points|coverage-plan|open-questions|unified-walkthrough|sections\/walkthrough-section-[a-z\d-]+|validation\/validation-report-[a-z\d-]+|unified\/(?:index|part-\d+))\.md|\.state\.json)$/

export function sectionFile(id: string): string {
  return `sections/walkthrough-section-${id}.md`
}

export function reportFile(id: string): string {
  return `validation/validation-report-${id}.md`
}

export function partFile(number: number): string {
  return `unified/part-${String(number).padStart(2, '0')}.md`
}

/** The id of the section that a link from another section leads to. */
export function sectionIdIn(url: string): string | undefined {
  return /^walkthrough-section-([a-z\d-]+)\.md$/.exec(url)?.[1]
}

export function isOwnName(name: string): boolean {
  return OWN.test(name)
}

/** Whether a path of the repository is part of some handbook. */
export function isInHandbook(path: string): boolean {
  const [, ...below] = `/${path}`.split(`/${FOLDER}/`)
  return isOwnName(below.at(-1) ?? '')
}
