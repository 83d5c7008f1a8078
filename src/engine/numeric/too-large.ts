/** A size that the arithmetic cannot take. Users see it as a refusal, with its message. */
export class TooLarge extends RangeError {}
