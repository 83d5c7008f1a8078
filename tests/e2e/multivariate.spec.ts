import { example, expect, numbersIn, test } from './app'

// references.R in tests/unit/mixtures and tests/unit/multivariate make the expected values.
const cases = [
  ['old-faithful', 'Mixture', 'scatter-1-2', 'weight[1]', 0.35587],
  ['air-quality', 'Missing values', 'patterns', 'mean[Ozone]', 41.87117],
  ['abilities', 'Factor analysis', 'scree', 'uniqueness[visual]', 0.51253],
] as const

for (const [file, model, chart, name, expected] of cases)
  test(`${model} goes from a file to R's numbers`, async ({ app }) => {
    await app.open(example(`${file}.csv`))
    await app.chooseModel(model)
    if (file === 'abilities') {
      await app.type('Factors', '3')
      await expect(app.report).toContainText('3 factors for 9 columns')
    }
    await app.expectStatus('fitted')
    await app.chart(chart)
    await app.screenshot(file)
    expect(numbersIn(await app.exportCsv(), name)[0]).toBeCloseTo(expected, 3)
  })
