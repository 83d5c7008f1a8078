import type { Fit } from '../../../../contract/problem'
import { collapsedComponent, describeCollapse, smallComponent } from '../../../../latent/mixture/degeneracy'
import { membershipsOf } from '../../../../latent/mixture/memberships'
import { logWeightsAt } from '../../../../latent/mixture/weights'
import { indices, type Vector } from '../../../../numeric/vector'
import type { Warning } from '../../../../result/refusal'
import type { Statement } from '../../../../result/result'
import { counted, quoted, rounded } from '../../../../result/words'
import { pick } from '../../../../table/table'
import type { MixtureData } from '../data'

/** A gain in log-likelihood too large to put down to sampling. */
const clearGain = 10
/** A prior that gives this share of a variance dominates it. */
const dominantShare = 0.5

function countsAt({ mixture, measurements }: MixtureData, point: Vector): Vector {
  return logWeightsAt(point, mixture.components.count).map((log) => measurements.sample.observations * Math.exp(log))
}

function smallComponentWarning(checked: MixtureData, { point }: Fit): Warning[] {
  const small = smallComponent(checked.mixture, point)
  if (small === undefined) return []
  const rows = counted(Math.round(countsAt(checked, point)[small]), 'row')
  const message = `Component ${small + 1} rests on about ${rows}, few for its spread in ${counted(checked.measurements.names.length, 'column')}, so this may be a spurious maximum. Try fewer components, equal covariances or an inverse-Wishart prior.`
  return [{ code: 'small-component', message }]
}

/** How much better the other rows are fitted at a collapse than at the maximum, though with one component fewer. */
function gainOfOthers({ mixture }: MixtureData, collapse: Vector, component: number, maximum: Vector): number {
  const { data, components } = mixture
  const memberships = membershipsOf(mixture, collapse)
  const positions = Int32Array.from(data.weights.keys()).filter((position) => memberships(position)[component] < 0.5)
  if (positions.length === 0) return -Infinity
  const others = components.subset(data, positions, pick(data.weights, positions))
  return components.eStep(others, collapse).logLikelihood - components.eStep(others, maximum).logLikelihood
}

/** An outlier or a heap of ties draws a component onto itself. Every proper maximum is then distorted to cover it. */
function collapsedStarts(checked: MixtureData, { point: maximum, estimation: { runs } }: Fit): Warning[] {
  const { mixture } = checked
  for (const { degeneracy, last } of runs) {
    const component = degeneracy ? collapsedComponent(mixture, last.point) : undefined
    if (component === undefined || !(gainOfOthers(checked, last.point, component, maximum) > clearGain)) continue
    const message = `In some starts a component collapsed onto ${describeCollapse(mixture, last.point, component)}, and the other rows were then fitted far better than here. So this fit is bent to cover that place. Check that it is no slip, code or detection limit. If it is a group of its own, report it apart and fit the rest, or use equal covariances.`
    return [{ code: 'collapsed-starts', message }]
  }
  return []
}

/** How far the highest spurious maximum lies above the one that is reported. */
function setAsideGain({ estimation: { best, runs } }: Fit): number {
  const highest = Math.max(...runs.map(({ spurious, last }) => (spurious ? last.value : -Infinity)))
  return best.spurious ? -Infinity : highest - best.last.value
}

export function setAsideStatements(fit: Fit): Statement[] {
  const gain = setAsideGain(fit)
  if (!(gain > 0)) return []
  const text = `A maximum ${rounded(gain, 3)} higher in log-likelihood was set aside as spurious: one component was squeezed onto a handful of rows. If those may be a real group, fit with an inverse-Wishart prior.`
  return [{ tone: 'note', text }]
}

/** Rows that happen to lie close together gain little. Far more is the sign of a real group, or of outliers. */
function setAside(_: MixtureData, fit: Fit): Warning[] {
  if (!(setAsideGain(fit) > 2 * clearGain)) return []
  const message =
    'A far higher maximum gives a handful of rows a component of their own, and was set aside. Look for outliers: this fit may be bent to cover them. Equal covariances let them keep a component.'
  return [{ code: 'set-aside', message }]
}

/** The default scale follows the whole column, which is far too wide for clusters that are tight or far apart. */
function dominantPrior(checked: MixtureData, { point }: Fit): Warning[] {
  const { priorShares, count } = checked.mixture.components
  if (!checked.hasDefaultScale) return []
  const counts = countsAt(checked, point)
  const [largest] = indices(count)
    .flatMap((k) => (priorShares?.(point, k, counts) ?? []).map((share, column) => ({ k, column, share })))
    .sort((first, second) => second.share - first.share)
  if (!largest || largest.share < dominantShare) return []
  const message = `${Math.round(100 * largest.share)}% of the variance of ${quoted(checked.measurements.names[largest.column])} in component ${largest.k + 1} comes from the prior, whose default scale follows the whole column. Set “prior.inverseWishart.scale” to the variance that you expect within a component.`
  return [{ code: 'prior-dominates', message }]
}

export function mixtureWarnings(checked: MixtureData, fit: Fit): Warning[] {
  if (fit.estimation.best.degeneracy) return []
  return [smallComponentWarning, collapsedStarts, setAside, dominantPrior].flatMap((check) => check(checked, fit))
}
