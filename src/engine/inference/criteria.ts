export interface Maximised {
  logLikelihood: number
  parameters: number
  observations: number
  /**
   * What the estimates maximise. The criteria are defined at the maximum of the likelihood, so a posterior mode has none.
   * Where the prior only keeps a mixture from degenerating, BIC at the mode ranks the models (Fraley and Raftery 2007).
   */
  objective: 'likelihood' | 'posterior' | 'regularised-likelihood'
}

/** AIC (Akaike 1974) and BIC (Schwarz 1978); NaN where they are not defined. */
export function informationCriteria({
  logLikelihood,
  parameters,
  observations,
  objective,
}: Maximised): Record<'aic' | 'bic', number> {
  const deviance = objective === 'posterior' ? NaN : -2 * logLikelihood
  return { aic: 2 * parameters + deviance, bic: Math.log(observations) * parameters + deviance }
}
