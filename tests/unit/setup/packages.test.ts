import { readFileSync } from 'node:fs'
import semver from 'semver'
import { expect, test } from 'vitest'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
const packages = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages)
const machines = ['win32 x64', 'win32 arm64', 'darwin x64', 'darwin arm64', 'linux x64', 'linux arm64']

/** As npm reads `os` and `cpu`: a list of what is allowed, or of what is barred by "!". */
const allows = (list = [], value: string) =>
  !list.includes(`!${value}`) && (list.includes(value) || list.every((entry) => entry.startsWith('!')))
const suits = ({ os, cpu }, machine: string) => allows(os, machine.split(' ')[0]) && allows(cpu, machine.split(' ')[1])

test.each(machines)('no required package bars %s', (machine) => {
  expect(packages.filter(([, entry]) => !entry.optional && !suits(entry, machine)).map(([name]) => name)).toEqual([])
})

// npm can leave other systems' binaries out of a lock file that it updates.
test.each(machines)('every package with a binary for each system has one locked for %s', (machine) => {
  const variantsOf = ({ optionalDependencies = {} }) =>
    packages.filter(([path, { cpu }]) => cpu && path.split('node_modules/').at(-1) in optionalDependencies)
  const native = packages.filter(([, entry]) => variantsOf(entry).length > 1)
  expect(native.map(([path]) => path)).toContain('node_modules/rolldown')
  expect(native.filter(([, entry]) => !variantsOf(entry).some(([, variant]) => suits(variant, machine)))).toEqual([])
})

test('the lock file names no registry', () => {
  expect(packages.filter(([, { resolved }]) => resolved)).toEqual([])
})

test('`engines` admits just the Nodes that can require() an ES module', () => {
  const admitted = (versions: string) => versions.split(' ').map((one) => semver.satisfies(one, manifest.engines.node))
  expect(admitted('18.20.8 20.18.3 21.0.0 21.7.3 22.0.0 22.11.0')).not.toContain(true)
  expect(admitted('20.19.0 22.12.0 24.0.0 26.0.0')).not.toContain(false)
})

test('npm scripts need no shell of Unix', () => {
  const unixOnly = /^\w+=|[$'`;]|\b(?:rm|cp|mv|sh|bash|export) /
  expect(Object.values(manifest.scripts).filter((script) => unixOnly.test(script))).toEqual([])
})
