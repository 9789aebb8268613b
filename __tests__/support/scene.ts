import { StandIn } from './github/stand-in.ts'
import { TestRepo } from './repo.ts'
import { runAction } from './run.ts'
import { commitSample } from './sample.ts'

/** The sample as pull request 7 on a running stand-in, and the events that run the Action on it. */
export class Scene {
  readonly repo = new TestRepo()
  readonly github = new StandIn(this.repo.dir)
  readonly pull = this.github.addPull(7, commitSample(this.repo))

  /** The first comment's text. */
  get body() {
    return this.github.comments[0]?.body ?? ''
  }

  push(inputs = {}, env = {}) {
    return runAction(this.github, 'pull_request', { pull_request: { number: 7 } }, inputs, env)
  }

  say(
    body: string,
    { login = 'author', type = 'User', action = 'created', onPull = true, id = 900 } = {},
    inputs = {},
  ) {
    const issue = { number: onPull ? 7 : 3, pull_request: onPull ? {} : undefined }
    return runAction(
      this.github,
      'issue_comment',
      { action, issue, comment: { id, body, user: { login, type } }, repository: { default_branch: 'main' } },
      inputs,
    )
  }
}

const running: StandIn[] = []
afterEach(() => running.splice(0).forEach((github) => github.stop()))

export async function startScene() {
  const scene = new Scene()
  running.push(await scene.github.start())
  return scene
}
