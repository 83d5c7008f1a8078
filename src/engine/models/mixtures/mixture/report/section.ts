import type { Findings } from '../../../../contract/problem'

/** What an optional comparison adds to the findings. */
export type ComparisonSection = Pick<Findings, 'tables' | 'charts' | 'tests' | 'statements'>
