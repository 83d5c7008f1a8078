import { Refusal } from '../result/refusal'
import { quoted } from '../result/words'
import { findColumn } from '../table/columns'
import type { Table } from '../table/table'
import { refuseAt, type Argument, type Expression } from './expression'
import { tokenise, type Token } from './tokens'

const deepestNesting = 50

/** How tightly each operator binds, in R's order. */
const ranks = (lines: [number, string][]): Map<string, number> =>
  new Map(lines.flatMap(([rank, operators]) => operators.split(' ').map((operator) => [operator, rank] as const)))
const infix = ranks([
  [1, '~'],
  [2, '| ||'],
  [3, '& &&'],
  [5, '== != < <= > >='],
  [6, '+ -'],
  [7, '* /'],
  [8, '%in%'],
  [9, ':'],
  [11, '^'],
])
const prefix = ranks([
  [1, '~'],
  [4, '!'],
  [10, '+ -'],
])

/** R's constants. As there, a column of the same name hides one. */
const constants = new Map<string, number | boolean>([
  ['pi', Math.PI],
  ['Inf', Infinity],
  ['T', true],
  ['F', false],
])

/** Reads a text into a tree. With a table, each name is checked and given the column's own spelling. */
export function parseExpression(text: string, table?: Table): Expression {
  return new Parser(tokenise(text), table).whole()
}

class Parser {
  private position = 0
  private depth = 0
  /** The calls whose arguments are being read. */
  private readonly calls: string[] = []

  constructor(
    private readonly tokens: Token[],
    private readonly table?: Table,
  ) {}

  whole(): Expression {
    const expression = this.expression(0)
    if (this.next.kind !== 'end') this.refuseStray()
    return expression
  }

  private get next(): Token {
    return this.tokens[this.position]
  }

  private sees(symbol: string, ahead = 0): boolean {
    const token = this.tokens[this.position + ahead]
    return token?.kind === 'symbol' && token.text === symbol
  }

  private takes(symbol: string): boolean {
    return this.sees(symbol) && ++this.position > 0
  }

  /** Precedence climbing: reads on while the operators bind more tightly than `floor`. */
  private expression(floor: number): Expression {
    if (++this.depth > deepestNesting)
      refuseAt(this.next.place, `This is nested more than ${deepestNesting} deep. Simplify it.`, 'too-large')
    let left = this.operand()
    for (;;) {
      const { kind, text: operator, place } = this.next
      const rank = kind === 'symbol' ? (infix.get(operator) ?? 0) : 0
      if (rank <= floor) break
      this.position++
      left = { kind: 'binary', operator, left, right: this.expression(operator === '^' ? rank - 1 : rank), place }
    }
    this.depth--
    return left
  }

  private operand(): Expression {
    const token = this.next
    const { kind, text, place } = token
    if (kind === 'end') refuseAt(place, 'A column or a number is missing at the end.')
    this.position++
    if (kind === 'number') return { kind: 'literal', value: Number(text), place }
    if (kind === 'text') return { kind: 'literal', value: text, place }
    if (kind === 'word' && this.takes('(')) return { kind: 'call', name: text, arguments: this.arguments(token), place }
    if (kind === 'word' && (text === 'TRUE' || text === 'FALSE'))
      return { kind: 'literal', value: text === 'TRUE', place }
    if (kind === 'word' && text === 'NA') return { kind: 'literal', value: NaN, place }
    const constant = kind === 'word' ? this.constantNamed(text) : undefined
    if (constant !== undefined) return { kind: 'literal', value: constant, name: text, place }
    if (kind !== 'symbol') return { kind: 'column', name: this.columnName(token), place }
    const rank = prefix.get(text)
    if (rank) return { kind: 'unary', operator: text, operand: this.expression(rank), place }
    if (text !== '(') refuseAt(place, `A column or a number is missing before ${quoted(text)}.`)
    const inner = this.expression(0)
    this.close(token)
    return { kind: 'brackets', inner, place }
  }

  private arguments(opening: Token): Argument[] {
    const found: Argument[] = []
    this.calls.push(opening.text)
    do {
      const name = this.next.kind === 'word' && this.sees('=', 1) ? this.next.text : undefined
      if (name) this.position += 2
      found.push({ name, value: this.expression(0) })
    } while (this.takes(','))
    this.close(opening)
    this.calls.pop()
    return found
  }

  private close(opening: Token): void {
    if (this.next.kind === 'end') refuseAt(opening.place, 'This bracket is never closed. Add a “)”.')
    if (!this.takes(')')) this.refuseStray()
  }

  private refuseStray(): never {
    const { text, place } = this.next
    if (this.sees(')')) refuseAt(place, 'This bracket closes nothing. Remove it.')
    if (this.sees('=')) refuseAt(place, 'Write “~” after a response, or “==” to compare.')
    refuseAt(place, `A sign such as + is missing before ${quoted(text)}. A name with spaces goes in backticks.`)
  }

  /** Names may be typed in any case, but `pi` in an angle is not a column called PI, nor is `raw = T` one called t. */
  private constantNamed(word: string): number | boolean | undefined {
    if (!this.table || !constants.has(word)) return undefined
    const isFlag = /^[TF]$/.test(word) && this.sees('=', -2) && (this.sees(',') || this.sees(')'))
    const isPlain = isFlag || (word === 'pi' && this.calls.some((name) => /^(sin|cos|tan)$/.test(name)))
    const hides = (name: string): boolean => (isPlain ? name === word : name.toLowerCase() === word.toLowerCase())
    return this.table.columns.some(({ name }) => hides(name)) ? undefined : constants.get(word)
  }

  private columnName({ text, place }: Token): string {
    if (!this.table) return text
    try {
      return findColumn(this.table, text).name
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      const unquoted = this.table.columns.find(
        ({ name }) => name.length > text.length && place.text.startsWith(name, place.at),
      )
      const message = unquoted ? `Put the name ${quoted(unquoted.name)} in backticks: \`${unquoted.name}\`.` : ''
      refuseAt(place, message || error.message, error.code)
    }
  }
}
