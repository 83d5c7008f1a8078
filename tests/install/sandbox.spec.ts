import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, repository, test } from '../e2e/app'

// A process in a user namespace that maps no user is not root, and may make no namespace: a user's lot on Ubuntu 24.04.
const denied = (...words: string[]) => spawnSync('unshare', ['--user', ...words], { cwd: repository, encoding: 'utf8' })

test('npm start says what to do where the sandbox cannot work', async () => {
  test.skip(denied('true').status !== 0, 'it needs Linux with user namespaces')
  const { findRuntime } = await import('../../scripts/runtime.mjs')
  const helper = join((await findRuntime()).folder, 'chrome-sandbox')
  test.skip(Boolean(statSync(helper).mode & 0o4000), 'the helper is set up already')
  const { status, stderr } = denied(process.execPath, 'scripts/run.mjs', 'start')
  expect(stderr).toContain(`sudo chown root '${helper}' && sudo chmod 4755 '${helper}'`)
  expect(stderr).not.toMatch(/no-sandbox|FATAL/)
  expect(status).toBe(1)
})
