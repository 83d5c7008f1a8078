import { correlation, positive, type Estimand } from '../../inference/estimand'
import {
  covarianceGradient,
  expectedGradients,
  expectedLogDensity,
  gaussian,
  type Gaussian,
} from '../../latent/normal/gaussian'
import { flooredCholesky, lowerCells, matrixOf, packedIndex } from '../../latent/normal/matrices'
import type { Standardisation } from '../../latent/normal/measurements'
import { meanOf, scatterAbout } from '../../latent/normal/moments'
import { logCovariancePrior, type CovariancePrior } from '../../latent/normal/prior'
import { logJacobian, type Rows } from '../../latent/normal/rows'
import { sizeOf } from '../../numeric/differences'
import { addScaled, apply, scaleMatrix, zeros, type Matrix } from '../../numeric/matrix'
import { along, difference, dot, indices, memoised, norm, sum, type Vector } from '../../numeric/vector'
import { holdsDistinctValues, narrow, unresolved } from './collapse'
import { logWeightsAt, type Family } from './family'
import { missingInformation } from './normal-information'
import { normalPass } from './normal-pass'

type Cells = [number, number][]
const everyCell = (width: number): Cells[] => lowerCells(width).map((cell) => [cell])
const diagonal = (width: number): Cells => indices(width).map((i) => [i, i])

/** Each coordinate of a covariance sets a group of cells in its Cholesky factor; on the diagonal, their logarithm. */
export const forms = {
  full: { shared: false, groups: everyCell, mclust: 'VVV' },
  equal: { shared: true, groups: everyCell, mclust: 'EEE' },
  diagonal: { shared: false, groups: (width: number): Cells[] => diagonal(width).map((cell) => [cell]), mclust: 'VVI' },
  spherical: { shared: false, groups: (width: number): Cells[] => [diagonal(width)], mclust: 'VII' },
}
export type Form = keyof typeof forms

/** The floor of a variance, in those of the data: an SD of a few roundings. */
const leastVariance = 1e-28
/** On barely enough rows for a covariance, a component this much narrower than another is an accident. */
const squeezedRatio = 20

export function normalFamily(
  components: number,
  form: Form,
  names: string[],
  standardisation: Standardisation,
  prior?: CovariancePrior,
): Family {
  const width = names.length
  const { shared } = forms[form]
  const groups = forms[form].groups(width)
  const correlated = groups.length > width
  const own = width + (shared ? 0 : groups.length)
  const all = indices(components)
  /** The components of each distinct covariance. */
  const pools = shared ? [all] : all.map((k) => [k])
  const offset = (k: number): number => components - 1 + k * own
  const factorFrom = (spread: Vector): Matrix => {
    const factor = zeros(width)
    groups.forEach((cells, at) => {
      for (const [i, j] of cells) factor[i][j] = i === j ? Math.exp(spread[at]) : spread[at]
    })
    return factor
  }
  const factorAt = (point: Vector, k: number): Matrix =>
    factorFrom(point.subarray(shared ? offset(components) : offset(k) + width))
  // Differences move one coordinate at a time, so each component is remembered apart.
  const builders = all.map((k) => {
    const build = memoised((values) => gaussian(values.slice(0, width), factorFrom(values.subarray(width))))
    const values = new Float64Array(width + groups.length)
    const from = shared ? offset(components) : offset(k) + width
    return (point: Vector): Gaussian => {
      for (let at = 0; at < width; at++) values[at] = point[offset(k) + at]
      for (let at = 0; at < groups.length; at++) values[width + at] = point[from + at]
      return build(values)
    }
  })
  const componentAt = (point: Vector, k: number): Gaussian => builders[k](point)
  /** Those that a component's weighted density depends on. */
  const coordinatesOf = (k: number): number[] => [
    ...indices(components - 1),
    ...indices(own).map((at) => offset(k) + at),
    ...indices(shared ? groups.length : 0).map((at) => offset(components) + at),
  ]
  const componentsAt = memoised((point) => all.map((k) => componentAt(point, k)))
  const layOut = (means: Matrix, spreads: number[][]): number[] => {
    const values: number[] = []
    means.forEach((mean, k) => {
      for (let i = 0; i < width; i++) values.push(mean[i])
      if (!shared) values.push(...spreads[k])
    })
    return shared ? values.concat(spreads[0]) : values
  }
  const total = (matrices: Matrix[]): Matrix => matrices.reduce((first, second) => addScaled(first, second))
  /** The coordinates of the best covariance of this form. */
  const spreadOf = (covariance: Matrix, least = leastVariance): number[] => {
    const pooled = (cells: Cells): number => sum(cells.map(([i]) => covariance[i][i])) / cells.length
    const factor = flooredCholesky(
      correlated ? covariance : matrixOf(width, (i, j) => (i === j ? pooled(groups[i] ?? groups[0]) : 0)),
      least,
    )
    return groups.map(([[i, j]]) => (i === j ? Math.log(factor[i][i]) : factor[i][j]))
  }
  /** From a derivative in Σ to one in the coordinates: d/dL = 2 G L. */
  const chain = (slope: Matrix, { factor }: Gaussian): number[] =>
    groups.map((cells) => {
      let derivative = 0
      for (const [i, j] of cells)
        for (let k = j; k < width; k++) derivative += 2 * slope[i][k] * factor[k][j] * (i === j ? factor[i][i] : 1)
      return derivative
    })

  const passAt = (rows: Rows, point: Vector, memberships?: Vector): ReturnType<typeof normalPass> =>
    normalPass(rows, logWeightsAt(point, components), componentsAt(point), !correlated, memberships)
  const membershipsAt = (rows: Rows, point: Vector): Vector => {
    const memberships = new Float64Array(rows.weights.length * components)
    passAt(rows, point, memberships)
    return memberships
  }

  /** A mean, and the factor's cells off the diagonal, are measured against the component's SD where that is small. */
  const sizes = (point: Vector): Vector => {
    const found = point.map(sizeOf)
    for (const k of all) {
      const reaches = factorAt(point, k).map((row) => 100 * norm(row))
      const from = shared ? offset(components) : offset(k) + width
      reaches.forEach((reach, i) => reach < 1 && (found[offset(k) + i] = reach))
      groups.forEach(([[i, j]], at) => i !== j && reaches[i] < 1 && (found[from + at] = reaches[i]))
    }
    return found
  }
  /** Whether a component lies further from each of the others than any of their rows would. */
  const isIsolated = (point: Vector, k: number, count: number): boolean => {
    // The largest of n normal distances in p dimensions is about √p + √(2 log n).
    const logRows = Math.log(count) - logWeightsAt(point, components)[k]
    const reach = Math.sqrt(width) + Math.sqrt(2 * logRows)
    const current = componentsAt(point)
    return current.every(
      ({ mean, inverseFactor }, other) =>
        other === k || norm(apply(inverseFactor, difference(current[k].mean, mean))) > reach,
    )
  }
  const collapsed = (point: Vector, k: number, rows: Rows): boolean =>
    factorAt(point, k).some((row, i) => {
      if (row[i] >= narrow) return false
      if (row[i] < unresolved || row[i] < narrow * norm(row)) return true
      // A variance that is shared needs distinct values in only one of its components or columns.
      const columns = form === 'spherical' ? indices(width) : [i]
      return !(shared ? all : [k]).some((one) =>
        columns.some((column) => holdsDistinctValues(rows, componentAt(point, one), column)),
      )
    })

  return {
    components,
    own,
    expect: (rows, point, memberships) => {
      const { logLikelihood, moments } = passAt(rows, point, memberships)
      const known: { component: Gaussian; mean: Vector; spread: number[] }[] = []
      return {
        logLikelihood: logLikelihood + logJacobian(rows, standardisation),
        counts: new Float64Array(moments.map(({ count }) => count)),
        q: (at) => sum(componentsAt(at).map((component, k) => expectedLogDensity(moments[k], component))),
        slope: (at) => {
          const slopes = componentsAt(at).map((component, k) => {
            if (known[k]?.component !== component) {
              const { mean, covariance } = expectedGradients(moments[k], component)
              known[k] = { component, mean, spread: chain(covariance, component) }
            }
            return known[k]
          })
          return layOut(
            slopes.map(({ mean }) => mean),
            shared
              ? [groups.map((_, group) => sum(slopes.map(({ spread }) => spread[group])))]
              : slopes.map(({ spread }) => spread),
          )
        },
        maximiser: () => {
          const means = moments.map((one) => (one.count > 0 ? meanOf(one) : one.origin))
          const spreads = pools.map((pool) => {
            const scatter = total([
              ...pool.map((k) => scatterAbout(moments[k], means[k])),
              ...(prior ? [prior.scatter] : []),
            ])
            // The moments are about the last mean, so a long move leaves rounding errors in the scatter.
            const moves = pool.map((k) => difference(means[k], moments[k].origin))
            return spreadOf(
              scaleMatrix(scatter, 1 / (sum(pool.map((k) => moments[k].count)) + (prior?.count ?? 0) || 1)),
              leastVariance + 1e-14 * sum(moves.map((move) => dot(move, move))),
            )
          })
          return layOut(means, spreads)
        },
      }
    },
    missingInformation: (rows, point) =>
      missingInformation(rows, point, membershipsAt(rows, point), componentAt, coordinatesOf, sizes(point)),
    sizes,
    locate: (row) => row,
    startAt: (centres, variances) =>
      layOut(
        centres,
        pools.map(() => spreadOf(matrixOf(width, (i, j) => (i === j ? variances[i] : 0)))),
      ),
    startFrom: (found) =>
      layOut(
        found.map(({ mean }) => mean),
        pools.map((pool) => {
          const members = pool.map((k) => found[k])
          return spreadOf(
            scaleMatrix(total(members.map(({ scatter }) => scatter)), 1 / sum(members.map(({ count }) => count))),
          )
        }),
      ),
    position: (point, k) => point[offset(k)],
    centre: (point, k) =>
      names.map((name, i) => {
        const value = standardisation.centres[i] + standardisation.scales[i] * point[offset(k) + i]
        return [name, Math.abs(value) < narrow * standardisation.scales[i] ? 0 : value]
      }),
    collapsed,
    squeezed: (point, k, count) =>
      count < width + 3 &&
      !(count > width + 1.5 && isIsolated(point, k, count)) &&
      all.some((other) => factorAt(point, other).some((row, i) => row[i] > squeezedRatio * factorAt(point, k)[i][i])),
    prior: prior && {
      description: prior.description,
      shares: (point, k, counts) => {
        const added = indices(width).map((i) => prior.scatter[i][i])
        const count = (shared ? sum(counts) : counts[k]) + prior.count
        return factorAt(point, k).map(
          (row, i) => (form === 'spherical' ? sum(added) / width : added[i]) / (count * dot(row, row)),
        )
      },
      log: (point) => sum(pools.map(([k]) => logCovariancePrior(prior, componentsAt(point)[k]))),
      slope: (point) => {
        const current = componentsAt(point)
        const spreads = pools.map(([k]) =>
          chain(covarianceGradient(prior.count, prior.scatter, current[k].precision), current[k]),
        )
        return layOut(zeros(components, width), spreads)
      },
    },
    estimands: (k) => {
      const { centres, scales } = standardisation
      const from = shared ? offset(components) : offset(k) + width
      // These are read at two points for every coordinate, so they go straight to the factor's rows i ≥ j.
      const covariance = (point: Vector, i: number, j: number): number => {
        if (!correlated) return Math.exp(2 * point[from + Math.min(i, groups.length - 1)])
        const [first, second] = [from + packedIndex(i, 0), from + packedIndex(j, 0)]
        const last = Math.exp(point[second + j])
        let total = last * (i === j ? last : point[first + j])
        for (let at = 0; at < j; at++) total += point[first + at] * point[second + at]
        return total
      }
      const deviation = (point: Vector, i: number): number => Math.sqrt(covariance(point, i, i))
      const named = (key: string, description: string, ...columns: number[]): Pick<Estimand, 'name' | 'label'> => ({
        name: `${key}[${[k + 1, ...columns.map((i) => names[i])].join(', ')}]`,
        label: `Component ${k + 1}: ${description} of ${columns.map((i) => names[i]).join(' and ')}`,
      })
      return [
        ...names.map((_, i): Estimand => ({
          ...named('mean', 'mean', i),
          role: 'parameter',
          value: (point) => centres[i] + scales[i] * point[offset(k) + i],
        })),
        ...names.map((_, i): Estimand => ({
          ...named('sd', 'SD', i),
          role: 'parameter',
          range: positive,
          value: (point) => scales[i] * deviation(point, i),
        })),
        ...lowerCells(correlated ? width : 0)
          .filter(([i, j]) => i > j)
          .map(([i, j]): Estimand => ({
            ...named('cor', 'correlation', j, i),
            role: 'parameter',
            range: correlation,
            value: (point) => covariance(point, i, j) / (deviation(point, i) * deviation(point, j)),
          })),
      ]
    },
    sampler: (point) => {
      const current = componentsAt(point)
      return (k, template, random) =>
        along(
          current[k].mean,
          apply(
            current[k].factor,
            template.map(() => random.normal()),
          ),
          1,
        )
    },
  }
}
