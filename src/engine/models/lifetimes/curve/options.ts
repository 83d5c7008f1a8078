import { column, optional, type SettingsOf } from '../../../options/option'
import { quantilesOption, timesOption } from '../report/options'
import { timeOptions } from '../times/options'

export const curveOptions = {
  ...timeOptions,
  group: optional(column({ label: 'Groups', help: 'A curve for each value, and the log-rank test between them.' })),
  quantiles: quantilesOption([0.25, 0.5, 0.75]),
  times: timesOption,
}

export type CurveSettings = SettingsOf<typeof curveOptions>
