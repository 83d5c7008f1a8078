import type { Expression } from './expression'

/** The variables of one main effect or interaction. */
export type Term = Expression[]

export interface Terms {
  intercept: boolean
  /** Main effects first, then interactions by their order. */
  terms: Term[]
  offsets: Expression[]
}

export interface RandomTerm {
  effects: Terms
  group: Term
  correlated: boolean
}

export interface Formula {
  response: Expression
  fixed: Terms
  random: RandomTerm[]
}
