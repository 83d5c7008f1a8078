import {
  bulbs,
  bulbsCsv,
  cured,
  curedCsv,
  fans,
  fansCsv,
  mixed,
  mixedCsv,
  modes,
  modesCsv,
  turbineCsv,
  windowed,
  windowedCsv,
} from '../../lifetimes/samples'

const scalable = ['lower', 'upper']
const exponential = { ...mixed, distribution: 'exponential' }

export default [
  { name: 'two light bulbs', analysis: bulbs, csv: bulbsCsv, scalable },
  { name: 'fans', analysis: fans, csv: fansCsv, scalable: ['hours'] },
  { name: 'Weibull, every kind of censoring', analysis: mixed, csv: mixedCsv, scalable },
  { name: 'exponential, every kind of censoring', analysis: exponential, csv: mixedCsv, scalable },
  { name: 'one inspection each', analysis: mixed, csv: turbineCsv, scalable },
  { name: 'a gamma prior', analysis: { ...exponential, prior: { gamma: { shape: 4, rate: 10 } } }, csv: mixedCsv },
  ...['exponential', 'weibull', 'lognormal', 'loglogistic', 'gamma', 'normal'].map((distribution) => ({
    name: `${distribution}, truncated, with a covariate`,
    analysis: { model: 'lifetime', ...windowed, distribution, covariates: 'x' },
    csv: windowedCsv,
    scalable: [...scalable, 'entry', 'cutoff'],
  })),
  { name: 'a cure fraction', analysis: cured, csv: curedCsv, scalable: ['t'] },
  { name: 'two populations', analysis: { ...modes, fit: { starts: 1 } }, csv: modesCsv },
]
