import { readFileSync } from 'node:fs'
import { example, expect, numbersIn, test } from './app'

// tests/unit/genetics/references.R makes the figures from R in this file.
test('typed counts, then a system made in the editor', async ({ app }) => {
  await app.open(app.file('moths.csv', 'Form,Count\ndark,85\nmottled,196\nlight,341\n'))
  await app.chooseModel('Allele frequencies')
  await app.choose('Data', 'Typed counts')
  for (const [type, count] of Object.entries({ A: 47, B: 38, AB: 8, O: 54 }))
    await app.type(`Count of ${type}`, String(count))
  await expect(app.report).toContainText('147 observations used')
  await expect(app.table('frequencies')).toContainText('0.2103')
  await app.chart('simplex')
  await app.screenshot('typed')
  await app.exportPdf()

  await app.choose('Data', 'From columns')
  await app.choose('System', 'Your own system…')
  await app.type('Alleles', 'C I T')
  for (const genotype of ['C/C', 'C/I', 'C/T']) await app.type(`Phenotype of ${genotype}`, 'dark')
  for (const genotype of ['I/I', 'I/T', 'T/T']) await app.type(`Phenotype of ${genotype}`, 'mottled')
  await expect(app.form.getByRole('alert')).toContainText('cannot determine')
  await app.type('Phenotype of T/T', 'light')
  await app.expectStatus('fitted')
  await app.screenshot('editor')
  expect(numbersIn(await app.exportCsv(), 'p[T]')[0]).toBeCloseTo(Math.sqrt(341 / 622), 6)
})

test('a general multinomial is entered as a table', async ({ app }) => {
  await app.open(example('linkage.csv'))
  await app.chooseModel('Linkage')
  await expect(app.table('linkage')).toContainText('Kosambi')
  await app.choose('Design', 'General multinomial')
  await app.button('Use an example').click()
  await app.button('Remove cell 5').click()
  await expect(app.form.getByRole('alert')).toContainText('must add up to 1')
  await app.button('Add a cell').click()
  for (const [key, text] of Object.entries({ class: 'ab', c: '1/4', a: '1' })) await app.type(`Cell 5, ${key}`, text)
  await expect(app.table('theta')).toContainText('0.6268')
  await app.screenshot('cells')
})

test('loci are found, edited and fitted', async ({ app }) => {
  const csv = readFileSync(`${__dirname}/../data/two-loci.csv`, 'utf8')
  await app.open(app.file('people.csv', csv.replace('B1,B2', 'mother,father').replaceAll('-', '0')))
  await app.chooseModel('Haplotypes')
  await expect(app.form.getByRole('alert')).toContainText('two loci or more')
  await app.field('Add a locus').selectOption('mother')
  await app.field('Second column').selectOption('father')
  await app.type('Name of the locus', 'B')
  await app.expectStatus('fitted')
  await app.screenshot('loci')
  // haplo.em's estimate.
  expect(numbersIn(await app.exportCsv(), 'h[007~1]')[0]).toBeCloseTo(0.1374582, 5)
})

test('the examples fit at once', async ({ app }) => {
  for (const [name, chart] of [
    ['null-allele', 'expected'],
    ['codominant-f2', 'lod'],
    ['haplotypes', 'disequilibrium'],
  ]) {
    await app.openExample(name, /fitted/)
    await app.chart(chart)
    await app.screenshot(name)
  }
  expect((await app.exportPdf()).text).toMatch(/A~C~G~T~A~C~G~A\s+0\.2766/)
})

test('a marker’s classes and counts are typed with no file', async ({ app }) => {
  await app.button('Allele frequencies').click()
  await expect(app.field('Count of AB')).toBeVisible()
  await expect(app.field('Data')).toHaveCount(0)
  await app.choose('System', 'Codominant marker')
  await app.type('Add classes', 'F/F F/S S/S')
  for (const [type, count] of Object.entries({ 'F/F': 5, 'F/S': 1, 'S/S': 2 }))
    await app.type(`Count of ${type}`, String(count))
  await expect(app.report).toContainText('8 observations used')
  await expect(app.table('frequencies')).toContainText('0.688')
  await expect(app.table('tests')).toContainText('Monte Carlo')
  await app.screenshot('marker')
})

const rowsOf = (header: string, counts: Record<string, number>) =>
  [header, ...Object.entries(counts).flatMap(([row, count]) => new Array<string>(count).fill(row))].join('\n')

test('calls are read with a warning, which the form’s controls settle', async ({ app }) => {
  const calls = { 'F,A/A': 32, 'F,A/G': 16, 'F,G/G': 2, 'M,A': 20, 'M,G': 30, 'F,no product': 1 }
  await app.open(app.file('x-linked.csv', rowsOf('Sex,Marker', calls)))
  await app.chooseModel('Allele frequencies')
  await app.choose('System', 'Codominant marker')
  await app.field('Phenotype').selectOption('Marker')
  await expect(app.form.getByRole('alert')).toContainText('“no product” is not a genotype')
  await app.screenshot('misfit')
  await app.unfold('More')
  const [offered] = (await app.form.getByRole('alert').innerText()).match(/\[.*\]/)
  await app.type('Codes for a failed call', offered)
  await expect(app.report).toContainText('only one allele is shown in 50 calls')
  await app.type('Codes for a failed call', '0')
  await expect(app.form.getByRole('alert')).toContainText('“no product” is not a genotype')
  await app.type('Codes for a failed call', 'no product, 0')
  await expect(app.report).toContainText('only one allele is shown in 50 calls')
  await app.field('Sex, if X-linked').selectOption('Sex')
  await app.expectStatus('fitted')
  await expect(app.table('frequencies')).toContainText('0.6667')
  await app.field('Sex with one copy').scrollIntoViewIfNeeded()
  await app.screenshot('x-linked')
  expect((await app.exportPdf()).text).toMatch(/no product\s+failed call\s+1/)
})

test('a cross is found in two columns, and its coding can be overridden', async ({ app }) => {
  const offspring = { '0,0': 21, '0,2': 6, '1,1': 29, '1,2': 3, '2,0': 1, '2,1': 3, '2,2': 39 }
  await app.open(app.file('dart.csv', rowsOf('snp1,snp2', offspring)))
  await app.chooseModel('Linkage')
  await expect(app.field('Second marker')).toHaveValue('snp2')
  await app.choose('Coding', 'DArT: 2 is the heterozygote')
  await app.choose('Design', 'F2 in coupling, codominant markers')
  // R/qtl's est.rf.
  await expect(app.table('linkage')).toContainText('0.0656')
  await app.screenshot('two-markers')
})

test('one locus takes a coding of its own', async ({ app }) => {
  await app.open(app.file('mixed.csv', rowsOf('a,b', { 'A/A,-1': 30, 'A/G,0': 25, 'G/G,1': 8, 'A/G,-1': 6 })))
  await app.chooseModel('Haplotypes')
  await app.field('Add a locus').selectOption('b')
  await expect(app.report).toContainText('They could also be counts')
  await app.field('Coding of the locus').selectOption({ label: 'Centred count: -1, 0, 1' })
  await expect(app.table('frequencies')).toContainText('G~1')
  await expect(app.report).not.toContainText('They could also be counts')
  await app.screenshot('locus-coding')
})
