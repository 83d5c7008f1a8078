export function quantileLabel(probability: number): string {
  return probability === 0.5 ? 'Median lifetime' : `${Number((100 * probability).toPrecision(12))}% quantile`
}
