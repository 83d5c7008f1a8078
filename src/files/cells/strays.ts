// Which words among numbers may be called missing. To leave out a cell that says something of its value biases a fit.

import { isBeyondLimit } from '../../engine'

const outcome =
  /\b(?:alive|living|surviv\w*|dead|died|death|cens\w*|susp\w*|ongoing|running|never|not (?:yet|reached)|nr|run-?out|fail\w*|intact|lost|ltfu|withdr\w*|neg\w*|pos\w*|none|nil|zero|absent|present|no \w+th|ng|low|high|over\w*|under\w*|below|above|saturated|undetermined|out of range|oor|many|few)\b/i

/** Limits, ranges, numbers with a note, outcomes such as "alive", and a program's stars for a number too wide. */
export function isInformative(text: string): boolean {
  return isBeyondLimit(text) || /\d|^[<>≤≥+]|^\*{3,}$|^#{3,}$/.test(text) || outcome.test(text)
}

export const informativeAdvice =
  'Do not clear a cell that says something of its value, as that biases the result. ' +
  'Write a value beyond a limit with that limit, as <0.5 or >300, and use a model for censored values.'
