import { chmodSync, lstatSync, promises, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { writeUserFile } from '../../../src/main/disk'
import { workspace } from '../cli/lacuna'

const { folder, save } = workspace()
const withPermissions = test.skipIf(process.platform === 'win32')

withPermissions('saving through a link replaces its target, and keeps the file private', async () => {
  const [target, link] = [join(folder, save('linked/study.lacuna', 'old')), join(folder, 'link.lacuna')]
  chmodSync(target, 0o600)
  symlinkSync(target, link)
  await writeUserFile(link, 'new')
  expect([readFileSync(target, 'utf8'), statSync(target).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
    'new',
    0o600,
    true,
  ])
})

withPermissions('a folder that may not be written keeps the old file', async () => {
  const path = join(folder, save('locked/study.lacuna', 'old'))
  for (const [place, mode] of [
    [folder, 0o755],
    [path, 0o666],
    [join(folder, 'locked'), 0o555],
  ] as const)
    chmodSync(place, mode)
  // Root may write anywhere, so it stands down for the attempt.
  const user = process.geteuid()
  process.seteuid(user || 65534)
  const error = await writeUserFile(path, 'new').catch((refusal) => refusal)
  process.seteuid(user)
  chmodSync(join(folder, 'locked'), 0o755)
  expect(error.message).toMatch(/could not be saved: you do not have permission.*unchanged/)
  expect([readFileSync(path, 'utf8'), readdirSync(join(folder, 'locked'))]).toEqual(['old', ['study.lacuna']])
})

/** The system's refusals of a file that another program holds, which only Windows makes by itself. */
function hold(times: number, code = 'EPERM') {
  const rename = vi.spyOn(promises, 'rename')
  for (let time = 0; time < times; time++) rename.mockRejectedValueOnce(Object.assign(new Error(code), { code }))
  syncBuiltinESMExports()
  onTestFinished(() => {
    rename.mockRestore()
    syncBuiltinESMExports()
  })
  return rename
}

test.each(['EPERM', 'EACCES', 'EBUSY'])('a save waits while a scanner holds the file (%s)', async (code) => {
  const path = join(folder, save(`${code}/study.lacuna`, 'old'))
  const rename = hold(4, code)
  await writeUserFile(path, 'new')
  expect(rename).toHaveBeenCalledTimes(5)
  expect([readFileSync(path, 'utf8'), readdirSync(join(folder, code))]).toEqual(['new', ['study.lacuna']])
})

test('a file that stays held is left whole, with the cause', async () => {
  const path = join(folder, save('held/study.lacuna', 'old'))
  hold(100, 'EBUSY')
  await expect(writeUserFile(path, 'new')).rejects.toThrow(/another program has it open.*unchanged/)
  expect([readFileSync(path, 'utf8'), readdirSync(join(folder, 'held'))]).toEqual(['old', ['study.lacuna']])
})

test('a fault that will not pass is not waited for', async () => {
  const rename = hold(1, 'ENOSPC')
  await expect(writeUserFile(join(folder, 'full.lacuna'), 'new')).rejects.toThrow(/disk is full/)
  expect(rename).toHaveBeenCalledOnce()
})
