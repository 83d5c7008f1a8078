// What a column's name says of its role: a flag of censoring, or a limit.

/** Makes "AsCen" and "is_ND" words that a pattern can find. */
export function wordsOfName(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_.]/g, ' ')
    .trim()
    .toLowerCase()
}

/** Whether a column's name says that it flags the values below a limit. */
export function namesNonDetects(name: string): boolean {
  // NHANES ends the names of its "comment codes" with LC.
  if (/^(UR|LB|SS)[A-Z\d]{2,5}LC$/i.test(name)) return true
  return /no[nt].?det|undet|below|less.?than|left.?cen|\b(nd|bdl|blq|bql|bloq|l?lo[dq])\b/.test(wordsOfName(name))
}

export function namesDetectionLimit(name: string): boolean {
  return /\b(l?lo ?d|[mie]?dl|ld)\b|detection/.test(wordsOfName(name)) && !/quantit|quantif/i.test(name)
}

export function namesQuantitationLimit(name: string): boolean {
  return /\b(l?lo ?q|[pmle]?ql|m?rl|lq|lor)\b|quanti|reporting/.test(wordsOfName(name)) && !/detection/i.test(name)
}

export function namesLimit(name: string): boolean {
  return /\blim(it)?s?\b/.test(wordsOfName(name)) || namesDetectionLimit(name) || namesQuantitationLimit(name)
}

/** Words for a unit that has not had the event, in English and as other languages write "censored" and "alive". */
const withoutEvent = new RegExp(
  'cens|cnsr|[zc]en[sz][iuz]|sansür|sensur|цензур|打ち?切|删失|刪失|截尾|중도절단|suspen|alive|living|surviv|run.?out|withdr[ae]w|drop(ped)?.?out|' +
    '\\b(cen|lost|ltfu|lfu|active|still|running|ongoing|working|operating|operational|functioning|in (service|use|study)|' +
    'intact|retained|current|open|free|ok|unfailed|no (event|failure)|not (dead|failed)|lebt|lebend|vivant|viv[oa])\\b',
)

export function saysNoEvent(text: string): boolean {
  return withoutEvent.test(wordsOfName(text))
}

/** Whether a true value in a column of this name may mean "no event". */
export function namesCensoring(name: string): boolean {
  return namesNonDetects(name) || saysNoEvent(name)
}

/** Whether a column's name says that it flags the measured values. */
export function namesDetects(name: string): boolean {
  return /detect|measured|quantified|^d /.test(wordsOfName(name)) && !namesCensoring(name)
}
