import { wishartOptions } from '../../../latent/normal/prior'
import { choice, columns, countOption, wholeNumber, withDefault, type SettingsOf } from '../../../options/option'
import type { FactorRotation } from './rotation'

export const mostColumns = 100

export const options = {
  columns: columns(
    { label: 'Columns', help: 'The measurements that the factors should explain. Blank cells are allowed.' },
    ['number'],
  ),
  factors: wholeNumber({ label: 'Factors', help: 'The scree plot in the report suggests how many.' }, 1, mostColumns),
  rotation: withDefault(
    'varimax',
    choice<FactorRotation>(
      {
        label: 'Rotation',
        help: 'Varimax keeps the factors uncorrelated; promax lets them correlate. The fit is the same.',
      },
      { none: 'None', varimax: 'Varimax', promax: 'Promax' },
    ),
  ),
  count: { ...countOption, section: 'more' as const },
  ...wishartOptions('A prior on each uniqueness, which keeps it above zero. 1 is weak.'),
}

export type FactorSettings = SettingsOf<typeof options>
