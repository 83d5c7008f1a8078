import type { Findings, Fit } from '../../../../contract/problem'
import { finiteOrNull, grid, type Vector } from '../../../../numeric/vector'
import type { Chart } from '../../../../result/chart'
import type { Estimate, Statement } from '../../../../result/result'
import { estimatesTable } from '../../../../result/tables'
import { rounded } from '../../../../result/words'
import { goodnessOfFit, testableCounts } from '../../diagnostics/goodness-of-fit'
import { cellLogLikelihood, type CellModel } from '../../multinomial/likelihood'
import type { Tally } from '../../counts/tally'
import type { CrossDesign, ThetaMultinomial } from '../designs/crosses'
import { lodAt, thetaProbabilities, gridMaxima } from '../likelihood'
import { segregationTests } from './segregation'

/** The customary threshold for declaring linkage. */
const lodThreshold = 3

function lodChart(design: CrossDesign, counts: Vector, recombination: number, lod: number): Chart {
  const curve = [...grid(0, 0.5, 201), recombination]
    .sort((first, second) => first - second)
    .map((fraction) => [fraction, lodAt(design, counts, thetaProbabilities(design.thetaAt(fraction)))])
  const floor = -Math.max(2, lod / 4)
  return {
    id: 'lod',
    title: 'LOD curve',
    x: { label: 'Recombination fraction', min: 0, max: 0.5 },
    y: { label: 'LOD score' },
    series: [
      { mark: 'line', name: 'LOD', colour: 0, points: curve.filter(([, score]) => score >= floor) },
      {
        mark: 'line',
        name: `LOD ${lodThreshold}`,
        colour: 'muted',
        dashed: true,
        points: [0, 0.5].map((fraction) => [fraction, lodThreshold]),
      },
      { mark: 'points', name: 'Estimate', colour: 1, points: [[recombination, lod]] },
    ],
  }
}

/** Distances in centimorgans, with their slopes in r. */
const mapFunctions = [
  {
    name: 'haldane',
    label: 'Haldane distance (cM)',
    at: (r: number) => -50 * Math.log1p(-2 * r),
    derivative: (r: number) => 100 / (1 - 2 * r),
  },
  {
    name: 'kosambi',
    label: 'Kosambi distance (cM)',
    at: (r: number) => 50 * Math.atanh(2 * r),
    derivative: (r: number) => 100 / (1 - 4 * r * r),
  },
]

/** Their limits are those of r, mapped, so that the intervals agree. At r = 1/2 a distance is infinite. */
function distances({ estimate, standardError, lower, upper }: Estimate): Estimate[] {
  return mapFunctions.map(({ name, label, at, derivative }) => {
    const mapped = (r: number | null): number | null => finiteOrNull(at(r ?? NaN) + 0)
    const error = finiteOrNull((standardError ?? NaN) * derivative(estimate ?? NaN))
    return {
      name,
      label,
      estimate: mapped(estimate),
      standardError: error,
      lower: mapped(lower),
      upper: mapped(upper),
      df: null,
    }
  })
}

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

export function describeMultinomial(multinomial: ThetaMultinomial, model: CellModel, tally: Tally, fit: Fit): Findings {
  const goodness = goodnessOfFit(
    model,
    tally.counts,
    fit,
    { name: 'Pearson', advice: 'Check the cells and the counts.' },
    () => model,
  )
  const [theta] = model.coordinates.probabilities(fit.point)
  const placed = (at: number): number[] => [at, cellLogLikelihood(model.cells, tally.counts, thetaProbabilities(at))]
  const maximum = placed(theta)
  const floor = maximum[1] - Math.max(10, Math.abs(maximum[1]) / 4)
  const curve = [...grid(0, 1, 401), theta].sort((first, second) => first - second).map(placed)
  const chart: Chart = {
    id: 'likelihood',
    title: 'Log-likelihood',
    x: { label: 'θ', min: 0, max: 1 },
    y: { label: 'Log-likelihood' },
    series: [
      { mark: 'line', colour: 0, points: curve.map((point) => (point[1] >= floor ? point : [])) },
      { mark: 'points', name: 'Estimate', colour: 1, points: [maximum] },
    ],
  }
  const [best, secondBest] = gridMaxima(multinomial, tally.counts, model.concentration)
  const message = `The likelihood has a second maximum near θ = ${rounded(secondBest?.[0] ?? 0, 2)} that fits about as well, so the interval understates the doubt.`
  return {
    subtitle: `General multinomial with ${model.cells.length} classes`,
    tests: goodness.tests,
    tables: [
      estimatesTable({ id: 'theta', title: 'Estimate', note: fit.intervalNote }, fit.estimates, fit.confidence),
      ...goodness.tables,
    ],
    charts: [chart, ...goodness.charts],
    warnings: secondBest && best[1] - secondBest[1] < 2 ? [{ code: 'several-maxima', message }] : [],
    statements: [...tally.statements, ...goodness.statements],
    methods: `The counts were taken as multinomial, each class being a sum of hidden cells with probabilities of the form c·θ^a·(1 − θ)^b.${goodness.method && ` The fit was checked ${goodness.method}.`}`,
    references: [],
  }
}
