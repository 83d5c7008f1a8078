import { wishartOptions } from '../../../latent/normal/prior'
import { columns, countOption, wholeNumber, withDefault, type SettingsOf } from '../../../options/option'

export const options = {
  columns: columns(
    { label: 'Columns', help: 'Include any column that predicts the missing values, or who lacks them.' },
    ['number'],
  ),
  count: { ...countOption, section: 'more' as const },
  imputations: withDefault(
    5,
    wholeNumber(
      { label: 'Imputations', help: 'How many completed data sets to draw when rows are exported.', section: 'more' },
      0,
      200,
    ),
  ),
  ...wishartOptions(
    'A prior on the covariance, for few rows or nearly collinear columns. The number of columns plus 2 is weak.',
  ),
}

export type MissingNormalSettings = SettingsOf<typeof options>
