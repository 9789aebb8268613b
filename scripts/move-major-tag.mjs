// Points v1 at the release v1.2.3, on origin too, unless a later v1 release exists.
import { execFileSync } from 'node:child_process'

const git = (...args) => execFileSync('git', args, { encoding: 'utf8' }).trim()
const RELEASE = /^(v\d+)\.\d+\.\d+$/

function refuse(message) {
  console.error(message)
  process.exit(1)
}

const tag = process.argv[2] ?? ''
const [, major = ''] = RELEASE.exec(tag) ?? []
if (!major) refuse(`"${tag}" is not a release's tag, such as v1.2.3.`)
const { version } = JSON.parse(git('show', `refs/tags/${tag}:package.json`))
if (tag !== `v${version}`) refuse(`package.json has version ${version} at ${tag}: make them agree, and release again.`)

const releases = git('tag', '--list', '--sort=-version:refname', `${major}.*`).split('\n')
const latest = releases.find((each) => RELEASE.test(each))
if (latest === tag) {
  git('push', '--force', '--quiet', 'origin', `refs/tags/${tag}^{commit}:refs/tags/${major}`)
  console.log(`${major} now points at ${tag}.`)
} else console.log(`${major} is left alone, since ${latest} is later.`)
