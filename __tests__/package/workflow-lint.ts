import { readFileSync } from 'node:fs'
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser'
import { parseAction } from '@actions/workflow-parser/actions/action-parser'
import { parse, stringify } from 'yaml'

const trace = new NoOperationTraceWriter()
const actionText = readFileSync('action.yml', 'utf8')
export const action = parse(actionText)

export const actionFaults = () =>
  parseAction({ name: 'action.yml', content: actionText }, trace)
    .context.errors.getErrors()
    .map(({ message }) => message)

/** An example may be a workflow, a job's keys, some steps, or the keys of the Action's step. */
function wholeWorkflow(text: string) {
  const part = parse(text)
  if (part.jobs) return text
  const step = { uses: 'OWNER/pr-tour@main' }
  const job = Array.isArray(part) ? { steps: part } : part.with ? { steps: [{ ...step, ...part }] } : part
  return stringify({ on: 'pull_request', jobs: { tour: { 'runs-on': 'ubuntu-latest', steps: [step], ...job } } })
}

/** What GitHub's own parser finds, and the inputs and outputs that the Action lacks. */
export async function workflowFaults(text: string) {
  const content = wholeWorkflow(text)
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, trace)
  if (value && context.errors.count === 0) await convertWorkflowTemplate(context, value)
  const jobs: { steps?: { id?: string; uses?: string; with?: object }[] }[] = Object.values(parse(content).jobs)
  const ours = jobs.flatMap(({ steps = [] }) => steps).filter(({ uses = '' }) => /^\.\/$|\/pr-tour@/.test(uses))
  const inputs = ours.flatMap((step) => Object.keys(step.with ?? {}))
  const outputs = [...content.matchAll(/steps\.([\w-]+)\.outputs\.([\w-]+)/g)]
    .filter(([, id]) => ours.some((step) => step.id === id))
    .map(([, , name = '']) => name)
  return [
    ...context.errors.getErrors().map(({ message }) => message),
    ...inputs.filter((name) => !(name in action.inputs)).map((name) => `no input ${name}`),
    ...outputs.filter((name) => !(name in action.outputs)).map((name) => `no output ${name}`),
  ]
}
