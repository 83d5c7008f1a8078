import type { Design } from '../../../../formula/design'
import { printFormula } from '../../../../formula/print'
import { RFormula } from '../../../../formula/r-formula'
import { sum } from '../../../../numeric/vector'
import { sortedLevels, type Hypothesis, type TestType } from '../../../../regression/hypotheses'
import type { MeansGrid } from '../../../../regression/marginal-means'
import type { Adjustment } from '../../../../regression/pairwise-contrasts'
import type { ReferenceGrid } from '../../../../regression/reference-grid'
import { rNumber, rNumberVector, rString } from '../../../../result/r-code'
import { findColumn } from '../../../../table/columns'
import { effectCount } from '../../grouping/factor'
import type { LinearMixedData } from '../data/read'
import type { LikelihoodCriterion } from '../likelihood/solver/solver'

interface Reported {
  criterion: LikelihoodCriterion
  grids: MeansGrid[]
  adjustment: Adjustment
  reference: ReferenceGrid
  hypotheses: Hypothesis[]
  testType: TestType
}

/** R orders an interaction's variables as the formula first names them, and its columns follow. */
function hasOrderOfR({ terms }: Design): boolean {
  const named = [...new Set(terms.flatMap(({ variables }) => variables))]
  return terms.every(({ variables }) =>
    variables.every((one, i) => named.indexOf(one) > named.indexOf(variables[i - 1])),
  )
}

/** lmerTest's own table is right only for crossed factors with all their margins, and its df depend on their coding. */
function testLines({ reference, hypotheses, testType }: Reported): string[] {
  const { design, kept, nesting } = reference
  const isRegular =
    kept.length === design.columns.length &&
    nesting.incomplete.length === 0 &&
    design.terms.every((term) => term.variables.every(({ levels }, i) => !levels || term.contrasted[i]))
  const hasUsualCoding = design.variables.every(
    (variable) => !variable.ordered && sortedLevels(variable).every((level, place) => level === place),
  )
  const table = `anova(fit, type = "${testType}")`
  if (isRegular && hasUsualCoding) return [table]
  if (!hasOrderOfR(design)) return isRegular ? [table] : ['# anova(fit) would test other hypotheses than Lacuna does.']
  const tests = hypotheses.flatMap(({ term, rows }) => {
    const weights = rows.map((row) => rNumberVector(row.map((weight) => Number(weight.toPrecision(12)))))
    return rows.length > 0 ? `  list(${rString(term.name)}, rbind(\n${weights.join(',\n')}\n  ))` : []
  })
  if (tests.length === 0) return []
  return [
    `# Type ${testType} tests, each as the rows of L in L b = 0. For this design or coding, anova(fit) can differ.`,
    `hypotheses <- list(\n${tests.join(',\n')}\n)`,
    'do.call(rbind, lapply(hypotheses, function(one) cbind(term = one[[1]], contest(fit, one[[2]]))))',
  ]
}

function meansLines({ fixed, table }: LinearMixedData, { grids, adjustment }: Reported, written: RFormula): string[] {
  const options = [
    `adjust = "${adjustment}", lmer.df = "satterthwaite", lmerTest.limit = Inf, cov.keep = character(0)`,
    ...(fixed.offset ? [`offset = ${rNumber(sum(fixed.offset) / fixed.offset.length)}`] : []),
  ]
  return grids.map(({ variables, held }) => {
    if (held.some(([name]) => /text|boolean/.test(findColumn(table, name).type)))
      return '# emmeans would average over a category inside a covariate, which Lacuna holds at its commonest value.'
    const terms = variables.map(({ expression }) => written.print(expression, 'predictor'))
    return `emmeans::emmeans(fit, pairwise ~ ${terms.join(':')}, ${options.join(', ')})`
  })
}

/** Nothing where lme4 would read the formula as another model: its `||` leaves a factor's columns correlated. */
export function mixedCode(data: LinearMixedData, reported: Reported): string | undefined {
  const { formula, fixed, groupings, table, sample } = data
  const hasFactorSlope = groupings.some(({ designs }) =>
    designs.some(({ variables }) => variables.some(({ levels }) => levels)),
  )
  const splitsTerm = groupings.some(({ blocks }) => blocks.some(({ terms }, i) => blocks[i + 1]?.terms[0] === terms[0]))
  if (splitsTerm || (hasFactorSlope && formula.random.some(({ correlated }) => !correlated))) return undefined

  const variables = [fixed, ...groupings.flatMap(({ designs }) => designs)].flatMap((design) => design.variables)
  const written = new RFormula(table, variables)
  // lme4 refuses as many random effects as rows, even where each group's own times identify them.
  const isCrowded = groupings.some((one) => one.levels.length * effectCount(one) >= sample.observations)
  const control = isCrowded ? ', control = lmerControl(check.nobs.vs.nRE = "ignore")' : ''
  const isRestricted = reported.criterion === 'REML' ? 'TRUE' : 'FALSE'
  const calls = [
    `fit <- lmer(${printFormula(formula, written.print)}, data, REML = ${isRestricted}${control})`,
    'summary(fit)',
    ...testLines(reported),
    ...meansLines(data, reported, written),
    'ranova(fit)',
  ]
  return written.lines && ['library(lmerTest)', ...written.lines, ...calls].join('\n')
}
