import type { Fit } from '../../../../contract/problem'
import { rankMixtures, type RankedMixture } from '../../../../latent/mixture/ranking'
import { resultTable } from '../../../../result/tables'
import { counted } from '../../../../result/words'
import type { MixtureData } from '../data'
import type { ComparisonSection } from './section'

function noteOf({ outcome, hasSmallComponent }: RankedMixture): string {
  if (outcome === 'converged') return hasSmallComponent ? 'May be spurious' : ''
  return outcome === 'degenerate' ? 'Collapsed' : 'Not converged'
}

export function rankingSection(checked: MixtureData, fit: Fit, most: number): ComparisonSection {
  const {
    family,
    mixture,
    measurements,
    comparison: { forms },
  } = checked
  const ranked = rankMixtures(family, {
    forms,
    most,
    concentration: mixture.concentration,
    observations: measurements.sample.observations,
    fitted: { count: mixture.components.count, form: checked.form, run: fit.estimation.best },
    refit: fit.refit,
  })
  const converged = ranked.filter(({ outcome }) => outcome === 'converged')
  const choice = (key: 'bic' | 'icl'): string => {
    const { count, form, hasSmallComponent } = converged.reduce((best, other) =>
      other[key] < best[key] ? other : best,
    )
    const named = counted(count, 'component') + (forms.length > 1 ? ` with ${family.describeForm?.(form) ?? form}` : '')
    return hasSmallComponent ? `${named} (which may be spurious)` : named
  }
  const line = (form: string, key: 'bic' | 'icl'): number[][] =>
    converged
      .filter((one) => one.form === form)
      .map((one) => [one.count, one[key]])
      .sort(([first], [second]) => first - second)
  const note =
    'Lower is better. ICL adds to BIC a penalty for overlap. A maximum may be spurious when a component rests on very few rows. A fit that collapsed is not ranked; a prior prevents that, and the criteria are then taken at the posterior mode.'
  return {
    tables: [
      resultTable(
        { id: 'selection', title: 'Models ranked by BIC', note },
        [
          ['components', 'Components', 'integer'],
          ['form', 'Form', 'text'],
          ['parameters', 'Parameters', 'integer'],
          ['logLikelihood', 'Log-likelihood', 'fixed'],
          ['bic', 'BIC', 'fixed'],
          ['icl', 'ICL', 'fixed'],
          ['status', 'Note', 'text'],
        ],
        ranked.map((one) => [one.count, one.form, one.parameters, one.logLikelihood, one.bic, one.icl, noteOf(one)]),
      ),
    ],
    charts: (converged.length > 0 ? (['bic', 'icl'] as const) : []).map((key) => ({
      id: key,
      title: `${key.toUpperCase()} by number of components`,
      x: { label: 'Components', whole: true },
      y: { label: `${key.toUpperCase()} (lower is better)` },
      series: forms.flatMap((form, colour) =>
        (['line', 'points'] as const).map((mark) => ({ mark, name: form, colour, points: line(form, key) })),
      ),
    })),
    statements:
      converged.length > 0
        ? [
            {
              tone: 'note',
              text: `BIC prefers ${choice('bic')}, and ICL ${choice('icl')}. The estimates are for the model chosen in the form.`,
            },
          ]
        : [],
  }
}
