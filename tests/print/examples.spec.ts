import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium, expect, test, type Browser } from '@playwright/test'
import { example, exampleNames, pdfText, repository } from '../e2e/app'

let browser: Browser
test.beforeAll(async () => {
  const { findOnPath } = await import('../../scripts/commands.mjs')
  browser = await chromium.launch({ executablePath: findOnPath('chromium'), args: ['--disable-gpu'] })
  console.log(`Chromium ${browser.version()}, Node ${process.versions.node}`)
})
test.afterAll(() => browser.close())

/** Ligatures and line breaks are the printer's own. */
const letters = (text: string) => text.normalize('NFKC').replace(/\s/g, '')

for (const name of exampleNames)
  test(`the web page of ${name} prints whole`, async () => {
    const { analysis } = JSON.parse(readFileSync(example(`${name}.json`), 'utf8'))
    const [json, html, pdf] = ['analysis.json', 'report.html', 'report.pdf'].map((file) => test.info().outputPath(file))
    writeFileSync(json, JSON.stringify({ ...analysis, data: example(analysis.data) }))
    execFileSync(process.execPath, [join(repository, 'out/main/cli.js'), 'fit', json, '--out', html])

    // A4 less its margins.
    const page = await browser.newPage({ viewport: { width: 680, height: 1000 } })
    const faults = []
    page.on('console', (message) => faults.push(message.text()))
    page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()))
    await page.goto(pathToFileURL(html).href)
    await page.emulateMedia({ media: 'print' })
    const overhanging = await page.$$eval('table, svg, td, p, pre', (elements) =>
      elements
        .filter((element) => element.getBoundingClientRect().right > document.documentElement.clientWidth + 1)
        .map((element) => element.textContent.slice(0, 40)),
    )
    const heights = await page.$$eval('figure', (all) => all.map((one) => one.querySelector('svg').clientHeight))
    const texts = await page.locator('h1, h2, caption, figcaption, td.numeric').allTextContents()
    await page.pdf({ path: pdf, format: 'A4', printBackground: true })
    await page.close()

    expect([faults, overhanging]).toEqual([[], []])
    expect(heights.length).toBeGreaterThan(0)
    expect(Math.min(...heights)).toBeGreaterThan(80)
    expect(texts.length).toBeGreaterThan(20)
    const printed = pdfText(pdf, '-raw')
    expect(texts.filter((text) => !letters(printed).includes(letters(text)))).toEqual([])
    const blankPages = printed.split('\f').filter((text) => !text.trim())
    expect(blankPages, 'only what follows the last page').toHaveLength(1)
  })
