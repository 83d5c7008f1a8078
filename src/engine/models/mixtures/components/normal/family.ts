import { arrange } from '../../../../latent/normal/arrange/arrange'
import { standardisationOf, type Measurements, type Standardisation } from '../../../../latent/normal/measurements'
import { covariancePrior, type WishartSettings } from '../../../../latent/normal/prior'
import type { ArrangedRows } from '../../../../latent/normal/rows'
import type { RowFamily } from '../rows'
import { normalComponents } from './components'
import type { CovarianceForm } from './covariance-forms'

export function normalFamily(measurements: Measurements, settings: WishartSettings): RowFamily<CovarianceForm> {
  const { names, columns, sample } = measurements
  const width = names.length
  const byColumn = standardisationOf(measurements)
  // A spherical covariance stays spherical only when every column has the same scale.
  const common = { ...byColumn, scales: names.map(() => Math.hypot(...byColumn.scales) / Math.sqrt(width)) }
  const standardisationFor = (form: CovarianceForm): Standardisation => (form === 'spherical' ? common : byColumn)
  const arranged = new Map<Standardisation, ArrangedRows>()
  return {
    // With one column, the diagonal and spherical forms are the full one.
    forms: width > 1 ? ['full', 'equal', 'diagonal', 'spherical'] : ['full', 'equal'],
    describeForm: (form) => `${form} covariance`,
    data: (form) => {
      const standardisation = standardisationFor(form)
      const rows = arranged.get(standardisation) ?? arrange(columns, sample.weights, standardisation, true)
      arranged.set(standardisation, rows)
      return rows
    },
    components: (count, form) => {
      const standardisation = standardisationFor(form)
      const { scales } = standardisation
      // Each column's variance over K^(2/p): the diagonal of the default of Fraley and Raftery (2007).
      const defaultScale = names.map(() => count ** (-2 / width))
      const prior = covariancePrior(settings, { subject: 'each covariance', order: width, names, scales, defaultScale })
      return normalComponents(count, form, names, standardisation, prior)
    },
  }
}
