import type { Fit } from '../../contract/problem'
import { subsetRows } from '../../latent/normal/rows'
import { indices, type Vector } from '../../numeric/vector'
import type { Warning } from '../../result/refusal'
import { counted, quoted } from '../../result/words'
import { pick } from '../../table/table'
import { collapsedComponent, describeCollapse } from './collapse'
import { logWeightsAt } from './family'
import type { Study } from './results'
import { membershipsOf, thinComponent } from './selection'

/** In log-likelihood: more than sampling gives. */
const clearGain = 10

function countsAt({ mixture, data }: Study, point: Vector): Vector {
  return logWeightsAt(point, mixture.family.components).map((log) => data.sample.observations * Math.exp(log))
}

function smallComponent(study: Study, { point }: Fit): Warning[] {
  const thin = thinComponent(study, study.mixture, study.form, point)
  if (thin === undefined) return []
  const rows = counted(Math.round(countsAt(study, point)[thin]), 'row')
  const message = `Component ${thin + 1} rests on about ${rows}, few for its spread in ${counted(study.data.names.length, 'column')}, so this may be a spurious maximum. Try fewer components, equal covariances or an inverse-Wishart prior.`
  return [{ code: 'small-component', message }]
}

/** How much better the other rows are fitted at a collapse than at the maximum, though with one component fewer. */
function gainOfOthers({ mixture }: Study, collapse: Vector, component: number, maximum: Vector): number {
  const { rows, family } = mixture
  const shares = membershipsOf(mixture, collapse)
  const places = Int32Array.from(rows.weights.keys()).filter((place) => shares(place)[component] < 0.5)
  if (places.length === 0) return -Infinity
  const others = subsetRows(rows, places, pick(rows.weights, places))
  return family.expect(others, collapse).logLikelihood - family.expect(others, maximum).logLikelihood
}

/** An outlier or a heap of ties draws a component onto itself. Every proper maximum must then bend to cover it. */
function collapsedStarts(study: Study, { point: maximum, estimation: { runs } }: Fit): Warning[] {
  const { mixture } = study
  for (const { degeneracy, last } of runs) {
    const component = degeneracy ? collapsedComponent(mixture, last.point) : undefined
    if (component === undefined || !(gainOfOthers(study, last.point, component, maximum) > clearGain)) continue
    const message = `In some starts a component collapsed onto ${describeCollapse(mixture, last.point, component)}, and the other rows were then fitted far better than here. So this fit is bent to cover that place. Check that it is no slip, code or detection limit. If it is a group of its own, report it apart and fit the rest, or use equal covariances.`
    return [{ code: 'collapsed-starts', message }]
  }
  return []
}

/** How far the highest spurious maximum lies above the one that is reported. */
export function setAsideGain({ estimation: { best, runs } }: Fit): number {
  const highest = Math.max(...runs.map(({ spurious, last }) => (spurious ? last.value : -Infinity)))
  return best.spurious ? -Infinity : highest - best.last.value
}

/** Rows that happen to lie close together gain little. Far more is the sign of a real group, or of outliers. */
function setAside(_: Study, fit: Fit): Warning[] {
  if (!(setAsideGain(fit) > 2 * clearGain)) return []
  const message =
    'A far higher maximum gives a handful of rows a component of their own, and was set aside. Look for outliers: this fit may be bent to cover them. Equal covariances let them keep a component.'
  return [{ code: 'set-aside', message }]
}

/** The default scale follows the whole column, which is far too wide for clusters that are tight or far apart. */
function dominantPrior(study: Study, { point }: Fit): Warning[] {
  const { prior, components } = study.mixture.family
  if (!study.hasDefaultScale) return []
  const counts = countsAt(study, point)
  const [largest] = indices(components)
    .flatMap((k) => (prior?.shares?.(point, k, counts) ?? []).map((share, column) => ({ k, column, share })))
    .sort((first, second) => second.share - first.share)
  if (!largest || largest.share < 0.5) return []
  const message = `${Math.round(100 * largest.share)}% of the variance of ${quoted(study.data.names[largest.column])} in component ${largest.k + 1} comes from the prior, whose default scale follows the whole column. Set “prior.inverseWishart.scale” to the variance that you expect within a component.`
  return [{ code: 'prior-dominates', message }]
}

export function mixtureWarnings(study: Study, fit: Fit): Warning[] {
  if (fit.estimation.best.degeneracy) return []
  return [smallComponent, collapsedStarts, setAside, dominantPrior].flatMap((check) => check(study, fit))
}
