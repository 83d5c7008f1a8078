import type { Findings, Fit } from '../../../../contract/problem'
import type { Statement } from '../../../../result/result'
import { estimatesTable } from '../../../../result/tables'
import { rounded } from '../../../../result/words'
import type { Tally } from '../../counts/tally'
import { goodnessOfFit, testableCounts } from '../../diagnostics/goodness-of-fit'
import type { CellModel } from '../../multinomial/cells'
import type { CrossDesign } from '../designs/crosses'
import type { ThetaMultinomial } from '../designs/multinomial'
import { gridMaxima, lodAt, lodThreshold } from '../likelihood'
import { lodChart, logLikelihoodChart } from './charts'
import { distances } from './map-distances'
import { segregationTests } from './segregation'

export function describeLinkage(design: CrossDesign, model: CellModel, tally: Tally, fit: Fit): Findings {
  const probabilities = model.coordinates.probabilities(fit.point)
  const recombination = design.recombinationAt(probabilities)
  const lod = lodAt(design, tally.counts, probabilities)
  const advice = 'Check the phase of the cross, and look for distorted segregation or misread classes.'
  const goodness = goodnessOfFit(model, tally.counts, fit, { name: 'Pearson', advice }, (cells) => ({
    ...model,
    cells,
    concentration: 1,
  }))
  const side = lod >= lodThreshold ? 'reaches' : 'is short of'
  const evidence: Statement = {
    tone: 'note',
    text: `The LOD score of ${rounded(lod, 4)} ${side} the customary ${lodThreshold} for declaring linkage.`,
  }
  const mapped = fit.estimates.filter(({ name }) => name === 'recombination').flatMap(distances)
  const infinite = fit.estimates.some(
    ({ name, estimate, upper }) => name === 'recombination' && (upper ?? estimate) === 1 / 2,
  )
  const note = `${fit.intervalNote}${infinite ? ' At r = 0.5 a distance is infinite, and is left blank.' : ''}`
  const mendelian = segregationTests(design, testableCounts(tally.cells, tally.counts))
  const tested = goodness.method && ` The fit was checked ${goodness.method}.`
  return {
    subtitle: design.thetaFormula ? `${design.label}, two dominant markers` : design.label,
    estimates: mapped,
    tests: [...goodness.tests, ...mendelian.tests],
    tables: [
      estimatesTable({ id: 'linkage', title: 'Linkage', note }, [...fit.estimates, ...mapped], fit.confidence),
      ...goodness.tables,
      ...mendelian.tables,
      ...tally.tables,
    ],
    charts: [lodChart(design, tally.counts, recombination, lod), ...goodness.charts],
    statements: [...tally.statements, evidence, ...goodness.statements, ...mendelian.statements],
    warnings: tally.warnings,
    understood: tally.understood,
    methods: `The recombination fraction r was estimated from ${design.description}; r was held between 0 and 0.5. The LOD score is against r = 0.5, and distances are by Haldane’s and Kosambi’s map functions.${tested}${mendelian.method}`,
    references: [],
  }
}

/** A second maximum within this of the highest, on the log scale, is warned of. */
const closeMaximumGap = 2

export function describeMultinomial(multinomial: ThetaMultinomial, model: CellModel, tally: Tally, fit: Fit): Findings {
  const goodness = goodnessOfFit(
    model,
    tally.counts,
    fit,
    { name: 'Pearson', advice: 'Check the cells and the counts.' },
    () => model,
  )
  const [theta] = model.coordinates.probabilities(fit.point)
  const [best, secondBest] = gridMaxima(multinomial, tally.counts, model.concentration)
  const message = `The likelihood has a second maximum near θ = ${rounded(secondBest?.[0] ?? 0, 2)} that fits about as well, so the interval understates the uncertainty.`
  return {
    subtitle: `General multinomial with ${model.cells.length} classes`,
    tests: goodness.tests,
    tables: [
      estimatesTable({ id: 'theta', title: 'Estimate', note: fit.intervalNote }, fit.estimates, fit.confidence),
      ...goodness.tables,
    ],
    charts: [logLikelihoodChart(model, tally.counts, theta), ...goodness.charts],
    warnings: secondBest && best[1] - secondBest[1] < closeMaximumGap ? [{ code: 'several-maxima', message }] : [],
    statements: [...tally.statements, ...goodness.statements],
    methods: `The counts were taken as multinomial, each class being a sum of hidden cells with probabilities of the form c·θ^a·(1 − θ)^b.${goodness.method && ` The fit was checked ${goodness.method}.`}`,
    references: [],
  }
}
