import { indices, type Vector } from '../../numeric/vector'
import { counted, listed, quoted, rounded } from '../../result/words'
import type { Mixture } from './family'
import { expectedCounts } from './weights'

/** A component with a smaller expected count is empty. */
const emptyCount = 1e-6

export function collapsedComponent({ data, components }: Mixture, point: Vector): number | undefined {
  return indices(components.count).find((k) => components.collapse?.hasCollapsed(data, point, k))
}

/** Such as "about 10 rows near “x” = 0". */
export function describeCollapse(mixture: Mixture, point: Vector, component: number): string {
  const count = expectedCounts(mixture, point)[component]
  const location = mixture.components.collapse
    ?.location?.(point, component)
    .map(([name, value]) => `${quoted(name)} = ${rounded(value, 6)}`)
  return `${count < 1.5 ? 'one row' : `about ${counted(Math.round(count), 'row')}`}${location ? ` near ${listed(location, 'and', 3)}` : ' of tied values'}`
}

/** Says which way the mixture is degenerating, if it is. A prior on the components is taken to prevent a collapse. */
export function degeneracyOf(mixture: Mixture, point: Vector): string | undefined {
  const { prior, collapse } = mixture.components
  if (expectedCounts(mixture, point).some((count) => count < emptyCount))
    return 'A component has lost all its rows. Use fewer components, or a Dirichlet prior on the weights (“prior.dirichlet”).'
  if (prior || !collapse) return undefined
  const collapsed = collapsedComponent(mixture, point)
  if (collapsed === undefined) return undefined
  return `A component is collapsing onto ${describeCollapse(mixture, point, collapsed)}, where the likelihood has no upper bound. Check that this is no slip, code or detection limit. Otherwise use ${collapse.remedy}.`
}

export function isSpuriousMaximum(mixture: Mixture, point: Vector): boolean {
  const { prior, isSpurious } = mixture.components
  return !prior && expectedCounts(mixture, point).some((count, k) => isSpurious?.(point, k, count))
}

/** The first component that is too small for its family's parameters. */
export function smallComponent(mixture: Mixture, point: Vector): number | undefined {
  const { leastSize = 0 } = mixture.components
  const component = expectedCounts(mixture, point).findIndex((count) => count < leastSize)
  return component < 0 ? undefined : component
}
