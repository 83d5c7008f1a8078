import type { Mixture } from '../../../../latent/mixture/family'
import { membershipsOf, type MembershipLookup } from '../../../../latent/mixture/memberships'
import { indices, type Vector } from '../../../../numeric/vector'
import type { ResultTable } from '../../../../result/result'
import { resultTable, type ColumnSpec } from '../../../../result/tables'
import type { MixtureData } from '../data'

/** A row whose largest posterior probability is under this is counted as uncertain. */
const certainProbability = 0.8

export function membershipTable({ measurements, mixture }: MixtureData, point: Vector): ResultTable {
  const memberships = membershipsOf(mixture, point)
  const each = indices(mixture.components.count).map((k): ColumnSpec => [
    `probability[${k + 1}]`,
    `Probability of ${k + 1}`,
    'fixed',
  ])
  return resultTable(
    { id: 'memberships', title: 'Memberships' },
    [
      ['row', 'Row', 'integer'],
      ['component', 'Component', 'integer'],
      ['uncertainty', 'Uncertainty', 'fixed'],
      ...each,
    ],
    Array.from(mixture.data.positionOf, memberships).map((own, at) => [
      measurements.fileRows[at],
      own.indexOf(Math.max(...own)) + 1,
      1 - Math.max(...own),
      ...own,
    ]),
  )
}

export function classificationTable({ data, components }: Mixture, memberships: MembershipLookup): ResultTable {
  const tallies = indices(components.count).map(() => ({ count: 0, certainty: 0, doubtful: 0 }))
  data.weights.forEach((weight, position) => {
    const own = memberships(position)
    let best = 0
    for (let k = 1; k < own.length; k++) if (own[k] > own[best]) best = k
    tallies[best].count += weight
    tallies[best].certainty += weight * own[best]
    if (own[best] < certainProbability) tallies[best].doubtful += weight
  })
  return resultTable(
    { id: 'classification', title: 'Classification', note: 'Each row is assigned to its likeliest component.' },
    [
      ['component', 'Component', 'integer'],
      ['count', 'Assigned', 'integer'],
      ['certainty', 'Mean probability', 'percent'],
      ['doubtful', 'Less than 80% sure', 'integer'],
    ],
    tallies.map(({ count, certainty, doubtful }, k) => [k + 1, count, certainty / count, doubtful]),
  )
}
