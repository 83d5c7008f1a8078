import { example, expect, numbersIn, test } from './app'

// Expected values are from survreg, survfit and survdiff in R's survival 3.5: see tests/unit/lifetimes/references.R.

test('covariates, predictions and the ranking are set by clicks', async ({ app }) => {
  await app.open(example('lung.csv'))
  await app.chooseModel('Lifetime distribution')
  await app.field('Add a covariate').selectOption({ label: 'age' })
  await expect(app.table('coefficients')).toContainText('age')
  await app.field('Add a covariate').selectOption({ label: 'sex' })
  await expect(app.table('hazard-ratios')).toContainText('1.66')
  await app.field('Rank all distributions').check()
  await expect(app.report).toContainText('Weibull has the lowest AIC')
  await app.screenshot('covariates')

  await app.unfold('More')
  await app.button('Add a case').click()
  const values = app.form.getByRole('group', { name: 'Case 1' })
  await values.getByRole('textbox').fill('60')
  await values.getByRole('textbox').press('Enter')
  await values.getByRole('combobox').selectOption('male')
  await app.type('Survival at times', '365')
  await expect(app.table('survival')).toContainText('Survival at 365, age = 60, sex = male')
  await app.screenshot('cases')
  expect(numbersIn(await app.exportCsv(), 'quantile[0.1, age=60, sex=male]')[0]).toBeCloseTo(68.3489, 3)
})

test('marginal means and tests of terms are chosen in the form', async ({ app }) => {
  await app.open(example('lung.csv'))
  await app.chooseModel('Lifetime distribution')
  await app.type('Covariates', 'age + sex')
  await app.field('Marginal means').getByLabel('sex', { exact: true }).check()
  await expect(app.report).toContainText('Each difference is a log time ratio')
  await app.unfold('More')
  await app.choose('Tests of terms', 'Type III')
  await expect(app.table('term-tests')).toContainText(/sex\s*8\.98/)
  await app.table('contrasts-sex').scrollIntoViewIfNeeded()
  await app.screenshot('means')
  const [mean, error] = numbersIn(await app.exportCsv(), 'mean[sex=female]')
  expect(mean).toBeCloseTo(6.273604, 5)
  expect(error).toBeCloseTo(0.104167, 5)
})

test('Kaplan-Meier curves are compared by the log-rank test', async ({ app }) => {
  await app.open(example('lung.csv'))
  await app.chooseModel('Survival curve')
  await app.field('Groups').selectOption('sex')
  await expect(app.table('log-rank')).toContainText('10.33')
  await expect(app.table('quantiles')).toContainText(/Median lifetime\s*426\s*345\s*524/)
  await app.chart('survival')
  expect((await app.exportPdf()).text).not.toContain('AIC')
})

test('dates ask for the end of the study, and then give events over exposure', async ({ app }) => {
  await app.open(app.file('pumps.csv', 'Fitted,Removed\n2020-02-27,2020-03-02\n2020-01-01,2020-01-10\n2020-03-01,\n'))
  await app.chooseModel('Lifetime distribution')
  await expect(app.form).toContainText('there is no end date')
  await app.type('Study ended on', '2020-03-08')
  await app.choose('Distribution', 'Exponential')
  await expect(app.table('parameters')).toContainText('Rate')
  await app.screenshot('dates')
  expect(numbersIn(await app.exportCsv(), 'rate')[0]).toBeCloseTo(2 / 20, 6)
})

test('the gallery’s lifetimes open fitted, with their plots', async ({ app }) => {
  for (const [name, title] of [
    ['cosmesis', 'Turnbull curve'],
    ['lung', 'Cox-Snell residuals'],
    ['two-failure-modes', 'Weibull probability plot'],
    ['fans', 'Fitted hazard'],
  ]) {
    await app.openExample(name, 'fitted')
    expect((await app.exportPdf(`${name}.pdf`)).text).toContain(title)
  }
})

test('a word for non-detects asks for its limit, typed or from a column', async ({ app }) => {
  const values = ['ND', 'ND', 'ND', 0.5, 0.7, 'ND', 'ND', 1, 1.4, 2.2, 3.1, 6.5]
  const csv = ['Arsenic,MDL', ...values.map((value, i) => `${value},${i < 5 ? 0.5 : 1}`)].join('\n')
  await app.open(app.file('wells.csv', csv))
  await app.chooseModel('Lifetime distribution')
  await app.choose('Distribution', 'Lognormal')
  await expect(app.form).toContainText('“ND” stands for a value below a limit')
  await app.screenshot('limit-asked')
  await app.field('Column of limits').selectOption('MDL')
  await expect(app.report).toContainText('7 exact and 5 left-censored')
  expect(numbersIn(await app.exportCsv(), 'meanlog')[0]).toBeCloseTo(-0.290337, 4)
  await app.type('ND', '0.5')
  await expect(app.report).toContainText('“ND” was read as a value below 0.5')
  await app.screenshot('limit-given')
})

test('a flag can be turned from right- to left-censoring', async ({ app }) => {
  const values = [0.5, 0.5, 0.5, 1, 1, 0.5, 0.7, 1, 1.4, 2.2, 3.1, 6.5]
  const csv = ['Arsenic,Status', ...values.map((value, i) => `${value},${i < 5 ? 0 : 1}`)].join('\n')
  await app.open(app.file('flags.csv', csv))
  await app.chooseModel('Lifetime distribution')
  await app.choose('Distribution', 'Lognormal')
  await expect(app.report).toContainText('as non-detects do')
  await app.field('Censoring').selectOption({ label: 'Left-censored: below the value' })
  await expect(app.report).toContainText('7 exact and 5 left-censored')
  await expect(app.report).toContainText('often marks the non-detects')
  await app.field('Value for the event').selectOption({ label: '1' })
  await expect(app.report).not.toContainText('warning')
  await app.screenshot('flag')
  expect(numbersIn(await app.exportCsv(), 'sdlog')[0]).toBeCloseTo(1.166039, 4)
})

test('durations with a column of last contacts are counted in the chosen unit', async ({ app }) => {
  await app.open(app.file('flies.csv', 'Time of death,Last seen\n1:30,\n,4:00\n2:15,\n,2:15\n'))
  await app.chooseModel('Lifetime distribution')
  await app.choose('Distribution', 'Exponential')
  await expect(app.report).toContainText('2 exact and 2 right-censored')
  await app.field('Count time in').selectOption({ label: 'Minutes' })
  await expect(app.report).toContainText('Fill in “Meaning of 1:20”')
  await app.field('Meaning of 1:20').selectOption({ label: 'Hours and minutes' })
  await expect(app.report).toContainText('“1:30” is 90')
  await app.screenshot('durations')
  expect(numbersIn(await app.exportCsv(), 'rate')[0]).toBeCloseTo(2 / 600, 6)
})

test('blanks beside a column of limits are confirmed as non-detects', async ({ app }) => {
  const values = ['', '', '', 0.5, 0.7, '', '', 1, 1.4, 2.2, 3.1, 6.5]
  const csv = ['Arsenic,MDL', ...values.map((value, i) => `${value},${i < 5 ? 0.5 : 1}`)].join('\n')
  await app.open(app.file('portal.csv', csv))
  await app.chooseModel('Lifetime distribution')
  await app.choose('Distribution', 'Lognormal')
  await app.field('Column of limits').selectOption('MDL')
  await expect(app.report).toContainText('is blank beside a limit')
  await app.screenshot('blanks-doubted')
  await app.field('Censoring').selectOption({ label: 'Left: blanks and values under their limit' })
  await expect(app.report).not.toContainText('is blank beside a limit')
  expect(numbersIn(await app.exportCsv(), 'meanlog')[0]).toBeCloseTo(-0.290337, 4)
})

test('a word of one’s own takes a limit, and an unread column can be ignored', async ({ app }) => {
  await app.open(app.file('cycles.csv', 'Cycles,Plate\n31,1\n28,2\nUndetermined,1\n35,2\n33,1\n38,2\n'))
  await app.chooseModel('Lifetime distribution')
  await app.type('Undetermined', '36')
  await expect(app.form).toContainText('could lie on either side')
  await app.type('Undetermined', '<26')
  await expect(app.report).toContainText('“Undetermined” was read as a value below 26')
  await app.screenshot('own-word')

  await app.open(app.file('seeds.csv', 'Days,Shade\n3,1\n8,2\n4,1\n5,2\n7,1\n9,2\n'))
  await app.chooseModel('Lifetime distribution')
  await expect(app.report).toContainText('column “Shade” holds “1” and “2”')
  await app.unfold('More')
  await app.form.getByRole('checkbox', { name: /Shade/ }).check()
  await expect(app.report).not.toContainText('column “Shade” holds')
  await app.screenshot('ignored')
})
