import { rMeasurements } from '../../../../latent/normal/r-data'
import { hasMissingCells } from '../../../../latent/normal/rows'
import { indices } from '../../../../numeric/vector'
import { rNumberVector } from '../../../../result/r-code'
import { covarianceForms, type CovarianceForm } from '../../components/normal/covariance-forms'
import type { MixtureData } from '../data'
import type { EstimateLookup } from '../estimands'

/** Mclust has one start, and often ends on a lower maximum. So its EM is started from this fit, and must stay there. */
export function mixtureInR(
  { measurements: { names }, kind, form, mixture, count }: MixtureData,
  value: EstimateLookup,
): string | undefined {
  if (kind !== 'normal' || hasMissingCells(mixture.data)) return undefined
  const model = covarianceForms[form as CovarianceForm].mclust.slice(0, names.length === 1 ? 1 : 3)
  const components = mixture.components.count
  const opening = ['library(mclust)', ...rMeasurements(names, count)]
  const own = `Mclust(x, G = ${components}, modelNames = "${model}")`
  if (components === 1) return [...opening, `fit <- ${own}`, 'summary(fit, parameters = TRUE)'].join('\n')

  const columns = indices(names.length)
  const starts = indices(components).map((k) => {
    const correlation = (i: number, j: number): number =>
      i === j ? 1 : value('cor', k, Math.min(i, j), Math.max(i, j)) || 0
    const mean = columns.map((j) => value('mean', k, j))
    const covariance = columns.flatMap((i) =>
      columns.map((j) => correlation(i, j) * value('sd', k, i) * value('sd', k, j)),
    )
    const density = `dmvnorm(as.matrix(x), ${rNumberVector(mean)}, matrix(${rNumberVector(covariance)}, ${names.length}), log = TRUE)`
    return `  log(${value('weight', k)}) + ${density}`
  })
  return [
    ...opening,
    `# EM from Lacuna's estimates. ${own} has one start of its own, and may end on a lower maximum.`,
    `terms <- cbind(\n${starts.join(',\n')}\n)`,
    'z <- exp(terms - apply(terms, 1, max))',
    `fit <- me(as.matrix(x), modelName = "${model}", z = z/rowSums(z), control = emControl(tol = 1e-12))`,
    'fit[c("loglik", "parameters")]',
  ].join('\n')
}
