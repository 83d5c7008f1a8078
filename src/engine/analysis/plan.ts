import { outlineOf, type Outline } from '../contract/outline'
import type { Problem } from '../contract/problem'
import { whyUnavailable, type FitSettings } from '../em/settings'
import { canStartFrom, startFrom } from '../inference/start'
import { Refusal } from '../result/refusal'
import { quoted, suggestion } from '../result/words'
import { whyNoIntervals, type CommonSettings } from './common-options'

/** Refuses what the problem cannot do, with the reason. */
export function checkPlan(outline: Outline, settings: CommonSettings): void {
  const { intervals, 'fit.method': method, 'fit.batchSize': batchSize, 'fit.start': start } = settings
  const refuseIf = (reason: string | false | undefined, subject: string, key: string): void => {
    if (reason)
      throw new Refusal(
        'not-available',
        `${subject} cannot be used with this model: ${reason}. Leave ${quoted(key)} out.`,
        key,
      )
  }
  refuseIf(whyUnavailable(method, outline), `The method ${quoted(method)}`, 'fit.method')
  refuseIf(whyNoIntervals(intervals, outline), `The interval method ${quoted(intervals)}`, 'intervals')
  refuseIf(
    batchSize !== undefined && !outline.terms && 'its likelihood is not a sum over rows',
    'Mini-batches',
    'fit.batchSize',
  )

  const drawn = settings['diagnostics.minorant']
  const names = outline.estimands.filter(canStartFrom).map(({ name }) => name)
  refuseIf(
    drawn !== undefined && !outline.minorant && 'it has no Q to draw',
    'The minorant picture',
    'diagnostics.minorant',
  )
  if (drawn !== undefined && !names.includes(drawn))
    throw new Refusal(
      'bad-option',
      `There is no parameter ${quoted(drawn)}. ${suggestion(drawn, names)}`,
      'diagnostics.minorant',
    )

  refuseIf(isGiven(start) && outline.closedForm && 'the estimate has a closed form', 'Starting values', 'fit.start')
}

function isGiven(start?: Record<string, number>): start is Record<string, number> {
  return Object.keys(start ?? {}).length > 0
}

/** The driver's settings. */
export function planFit(problem: Problem, settings: CommonSettings): FitSettings {
  checkPlan(outlineOf(problem), settings)
  const start = settings['fit.start']
  return {
    method: settings['fit.method'],
    batchSize: settings['fit.batchSize'],
    seed: settings['fit.seed'],
    starts: settings['fit.starts'],
    maxIterations: settings['fit.maxIterations'],
    tolerance: settings['fit.tolerance'],
    start: isGiven(start) ? startFrom(problem, start) : undefined,
  }
}
