import { getInput, setSecret } from '@actions/core'
import { messageOf, UserError } from '../base/errors.ts'
import { readNarration, type Wording } from '../commands/wording.ts'
import { baseUrlOf, modelNameOf, timeoutFrom } from '../narration/model-choice.ts'

/** The inputs that say who words the tour. */
export async function readWording(): Promise<Wording> {
  const [model, baseUrl] = [parsed('model', modelNameOf), parsed('model-base-url', baseUrlOf)]
  const [key, narration] = [getInput('model-api-key') || undefined, getInput('narration')]
  if (key) setSecret(key)
  if (model && narration) throw new UserError('The inputs model and narration are both set: keep one of them.')
  if (narration) return { narration: await readNarration(narration, 'the input narration') }
  const keyPlace = 'the input model-api-key'
  return { model: model && { ...model, baseUrl, key, keyPlace, timeoutSeconds: timeoutFrom(process.env) } }
}

function parsed<Value>(name: string, parse: (text: string) => Value): Value | undefined {
  const given = getInput(name)
  try {
    return given ? parse(given) : undefined
  } catch (error) {
    throw new UserError(`The input ${name} is wrong. ${messageOf(error)}`)
  }
}
