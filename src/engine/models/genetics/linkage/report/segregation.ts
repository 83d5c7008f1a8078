import { chiSquareTest } from '../../../../inference/tests'
import { sum, type Vector } from '../../../../numeric/vector'
import type { ResultTable, Statement, Test } from '../../../../result/result'
import { testsTable } from '../../../../result/tables'
import { listed } from '../../../../result/words'
import { significanceLevel, smallExpectedCount } from '../../diagnostics/goodness-of-fit'
import { pearsonStatistic } from '../../diagnostics/parametric-bootstrap'
import { cellProbabilities } from '../../multinomial/cells'
import type { CrossDesign } from '../designs/crosses'
import { thetaProbabilities } from '../designs/multinomial'

/** Each marker alone against its Mendelian ratio, which does not depend on linkage. */
export function segregationTests(
  design: CrossDesign,
  counts: Vector | undefined,
): { tests: Test[]; tables: ResultTable[]; statements: Statement[]; method: string } {
  if (!counts) return { tests: [], tables: [], statements: [], method: '' }
  const cells = design.classes.cells.filter(({ partial }) => !partial)
  const classProbabilities = cellProbabilities(cells, thetaProbabilities(design.thetaAt(1 / 2)))
  const markers = ['A', 'B']
  let rarest = 1
  const tests = markers.map((marker) => {
    const forms = cells.map(({ name }) => [...name].filter((letter) => letter.toUpperCase() === marker).join(''))
    const [observed, expected] = [counts, classProbabilities].map((values) =>
      Float64Array.from(new Set(forms), (form) => sum(values.filter((_, at) => forms[at] === form))),
    )
    rarest = Math.min(rarest, ...expected)
    return chiSquareTest(`Segregation at ${marker}`, pearsonStatistic(observed, expected), observed.length - 1)
  })
  const distorted = markers.filter((_, at) => (tests[at].p ?? 1) < significanceLevel)
  const caveat =
    rarest * sum(counts) < smallExpectedCount ? ' With an expected count below 5, the p-values are only rough.' : ''
  const note = `Pearson’s chi-square test of each marker against ${design.ratio}.${caveat}`
  return {
    tests,
    method: ` Each marker was tested against ${design.ratio} segregation.`,
    tables: [testsTable({ id: 'segregation', title: 'Segregation distortion', note }, tests)],
    statements: [
      distorted.length > 0
        ? {
            tone: 'warning',
            text: `Segregation at ${listed(distorted)} departs from ${design.ratio} at the 5% level. Unequal survival can bias the recombination fraction.`,
          }
        : { tone: 'good', text: `Neither marker departs from ${design.ratio} at the 5% level.` },
    ],
  }
}
