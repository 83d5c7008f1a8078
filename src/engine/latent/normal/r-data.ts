import { rRepeatRows, rStrings } from '../../result/r-code'

/** R lines that leave the chosen columns in `x`, without wholly blank rows. */
export function rMeasurements(names: string[], count?: string): string[] {
  return [
    ...rRepeatRows(count),
    `x <- data[${rStrings(names)}]`,
    'x[] <- lapply(x, function(column) as.numeric(as.vector(column)))',
    'x <- x[rowSums(!is.na(x)) > 0, , drop = FALSE]',
  ]
}

/** lavaan's syntax cannot hold every column name. */
export const rPlainNames = 'names(x) <- make.names(names(x), unique = TRUE)'
