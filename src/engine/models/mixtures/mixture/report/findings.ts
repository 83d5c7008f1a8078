import type { Findings, Fit } from '../../../../contract/problem'
import type { Estimand } from '../../../../inference/estimand'
import { membershipsOf } from '../../../../latent/mixture/memberships'
import { hasMissingCells } from '../../../../latent/normal/rows'
import { estimatesTable } from '../../../../result/tables'
import { counted } from '../../../../result/words'
import type { MixtureData } from '../data'
import { estimateLookup } from '../estimands'
import { bootstrapTest } from './bootstrap-test'
import { rowCharts } from './charts'
import { histogram } from './histogram'
import { mixtureInR } from './r-code'
import { rankingSection } from './ranking'
import { classificationTable } from './tables'
import { mixtureWarnings, setAsideStatements } from './warnings'

/** Histograms are drawn for this many columns. */
const mostHistograms = 4

export function mixtureFindings(checked: MixtureData, estimands: Estimand[], fit: Fit): Findings {
  const {
    measurements,
    kind,
    family,
    form,
    mixture,
    comparison: { upTo, replicates },
  } = checked
  const components = mixture.components.count
  const sections = [
    ...(upTo ? [rankingSection(checked, fit, upTo)] : []),
    ...(replicates ? [bootstrapTest(checked, fit, replicates)] : []),
  ]
  const value = estimateLookup(estimands, measurements.names, fit.point)
  const memberships = membershipsOf(mixture, fit.point)
  const description =
    counted(components, `${kind === 'poisson' ? 'Poisson' : kind} component`) +
    (family.describeForm ? ` with ${family.describeForm(form)}` : '')
  const [correlations, main] = [true, false].map((wanted) =>
    fit.estimates.filter(({ name }) => name.startsWith('cor[') === wanted),
  )
  const { degeneracy } = fit.estimation.best
  return {
    subtitle: `${description}, ${counted(measurements.sample.observations, 'observation')}`,
    tables: [
      estimatesTable(
        {
          id: 'components',
          title: 'Components',
          note: `Ordered by the mean of ${measurements.names[0]}. ${fit.intervalNote}`,
        },
        main,
        fit.confidence,
      ),
      ...(correlations.length > 0
        ? [
            estimatesTable(
              { id: 'correlations', title: 'Correlations within components', section: 'details' },
              correlations,
              fit.confidence,
            ),
          ]
        : []),
      classificationTable(mixture, memberships),
      ...sections.flatMap(({ tables }) => tables),
    ],
    charts: [
      ...(degeneracy
        ? []
        : [
            ...measurements.names.slice(0, mostHistograms).map((_, j) => histogram(checked, value, j)),
            ...rowCharts(checked, value, memberships),
          ]),
      ...sections.flatMap(({ charts }) => charts),
    ],
    tests: sections.flatMap(({ tests = [] }) => tests),
    warnings: mixtureWarnings(checked, fit),
    statements: [...setAsideStatements(fit), ...sections.flatMap(({ statements = [] }) => statements)],
    methods: `The data were modelled as a mixture of ${description}, treating each row’s component as missing (McLachlan and Peel 2000)${hasMissingCells(mixture.data) ? ' and blank cells as missing at random' : ''}.`,
    references: ['McLachlan, G. J. and Peel, D. (2000). Finite Mixture Models. New York: Wiley.'],
    rCode: degeneracy ? undefined : mixtureInR(checked, value),
  }
}
