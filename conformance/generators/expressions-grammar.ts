import type { ColumnType } from 'rowbind'
import type { Dice } from './dice.js'

export type Kind = 'integer' | 'decimal' | 'double' | 'text' | 'boolean' | 'date' | 'guid'

/** Text that reads a column, a parent's column or an aggregate. */
export interface Reference {
  text: string
  kind: Kind
}

export function kindOf(type: ColumnType): Kind {
  if (type === 'decimal' || type === 'double' || type === 'boolean' || type === 'guid') return type
  return type === 'string' ? 'text' : type === 'dateTime' ? 'date' : 'integer'
}

const words = (text: string): string[] => text.split(' ')
const quoted = (text: string): string[] => text.split('|').map((item) => `'${item}'`)

const LITERALS: Record<Kind, string[]> = {
  integer: words(
    '0 1 1 2 2 3 4 5 7 10 12 25 50 100 007 103 255 32767 65536 2147483647 2147483648 5000000000 9007199254740993',
  ),
  decimal: words(
    '0.1 0.25 0.5 1.5 2.5 3.5 4.35 19.99 23.25 32.38 1250.5 0.001 1.075 7. 0.3333333333333333333333333333 123456789012345.678',
  ),
  double: words('1e0 2.5e0 1e-1 .5 .25 1E+2 4.42E-3 1e15 1e-7 1.5e20 0e0'),
  text: quoted(
    'london|LONDON |Paris|WA|wa|Shipped|open|tofu|Green Tea|ACORN|Café Müller|cafe|a|b|M|z|10|42|7|2.5||true',
  ),
  boolean: words('true false TRUE False'),
  date: [
    '1/15/2024',
    '2024-02-29',
    '2/29/2024 12:00:00.5',
    '12/31/2023 11:59:59 PM',
    '2024-01-01T00:00:00',
    '1/1/23',
    'Mar 1, 2019',
    '15 January 2024 14:30',
    '2024/6/1 8:00',
    '3-10-2024',
    '2024-01-15T16:30:00+02:00',
    '7/4/2024 12 AM',
  ].map((day) => `#${day}#`),
  guid: ["Convert('00000003-1111-2222-3333-44445555AAAA', 'System.Guid')"],
}

const CONVERTIBLE_TEXT = quoted(
  '5| 12 |-3|+7|2.5|1,000|1e2|5-|abc||True| false|1|0|40000|2024-02-01|3/1/2024 9:15 AM|00000002-1111-2222-3333-44445555aaaa',
)
const PATTERNS = quoted(
  "*|%|l*|L%|*on|*ON  |*a*|%e%|caf*|*é*|s*|*ed|ship*|*ship* |green tea|green *|* *|*[*]*|*[%]|[[]*|*[]]|*''*|a*b|[ab]*|**n|1*|*0|_*|[l]ondon|",
)
const INTEGER_TYPES = words('Int16 Int32 Int32 Int64 Byte SByte UInt16 UInt32 UInt64')
const COMPARISONS = ['=', '=', '<>', '<', '<=', '>', '>=', '< >']
const KINDS: Kind[] = ['integer', 'decimal', 'double', 'text', 'boolean', 'date', 'guid']

/**
 * Writes expressions that mostly fit their types. It stays clear of what the format leaves out: it never turns a
 * computed decimal into text, where trailing zeros would show, and it brackets whatever stands before an infix NOT.
 */
export class Grammar {
  private readonly dice: Dice
  private readonly references: readonly Reference[]

  constructor(dice: Dice, references: readonly Reference[]) {
    this.dice = dice
    this.references = references
  }

  leaf(kind: Kind): string {
    const { dice } = this
    const fitting = this.references.filter((reference) => reference.kind === kind)
    if (dice.chance(2)) return 'null'
    return fitting.length > 0 && dice.chance(65) ? dice.pick(fitting).text : dice.pick(LITERALS[kind])
  }

  of(kind: Kind, depth: number): string {
    const { dice } = this
    if (depth <= 0 || dice.chance(12)) return this.leaf(kind)
    const alternative = (): string => this.of(this.akin(kind), depth - 1)
    if (dice.chance(9)) return this.call('IIF', this.of('boolean', depth - 1), alternative(), alternative())
    if (dice.chance(8)) return this.call('IsNull', alternative(), alternative())
    if (kind === 'boolean') return this.condition(depth - 1)
    if (kind === 'text') return this.text(depth - 1)
    if (kind === 'date') return dice.chance(70) ? this.leaf(kind) : this.convert(this.oddOne(), 'DateTime')
    return kind === 'guid' ? this.leaf(kind) : this.number(kind, depth - 1)
  }

  private akin(kind: Kind): Kind {
    return (kind === 'decimal' || kind === 'double') && this.dice.chance(50) ? this.numeric() : kind
  }

  private numeric(): Kind {
    return this.dice.pick(['integer', 'integer', 'decimal', 'double'])
  }

  private oddOne(): string {
    return this.dice.chance(60) ? this.dice.pick(CONVERTIBLE_TEXT) : this.leaf(this.dice.pick(KINDS))
  }

  private cased(word: string): string {
    return this.dice.pick([word, word, word.toLowerCase(), word.toUpperCase()])
  }

  private call(name: string, ...args: string[]): string {
    return `${this.cased(name)}(${args.join(', ')})`
  }

  private convert(value: string, type: string): string {
    return this.call('Convert', value, `'System.${type}'`)
  }

  private grouped(text: string): string {
    return this.dice.chance(45) ? `(${text})` : text
  }

  private number(kind: Kind, depth: number): string {
    const { dice } = this
    const part = (): string => this.grouped(this.of(this.akin(kind), depth))
    const operators = kind === 'integer' ? words('+ + - - * %') : words('+ - * * / /')
    const arithmetic = (): string => [part(), dice.pick(operators), part()].join(dice.chance(85) ? ' ' : '')
    const types =
      kind === 'integer' ? INTEGER_TYPES : kind === 'decimal' ? ['Decimal'] : words('Double Double Single')
    if (dice.chance(3)) return `(${part()} ${dice.pick(words('- * / %'))} ${this.oddOne()})`
    return dice.oneOf(
      arithmetic,
      arithmetic,
      arithmetic,
      arithmetic,
      () => this.convert(dice.chance(80) ? this.of(this.numeric(), depth) : this.oddOne(), dice.pick(types)),
      () =>
        dice.chance(50) ? this.call('Len', this.of('text', depth)) : `${dice.pick(words('- - +'))}${part()}`,
    )
  }

  private text(depth: number): string {
    const { dice } = this
    const part = (): string => this.of('text', depth)
    const printable = (): string => this.leaf(dice.pick(KINDS))
    const count = (): string => (dice.chance(75) ? String(1 + dice.below(7)) : this.of('integer', depth))
    return dice.oneOf(
      () => `${part()} + ${part()}`,
      () => (dice.chance(50) ? `${part()} + ${printable()}` : `(${printable()} + ${part()})`),
      () => this.call('Trim', dice.chance(95) ? part() : printable()),
      () => this.call('Substring', part(), count(), count()),
      () => this.convert(dice.chance(50) ? printable() : `${this.of(this.numeric(), depth)} + 0e0`, 'String'),
    )
  }

  private comparison(depth: number): string {
    const { dice } = this
    const kind = dice.pick([this.numeric(), this.numeric(), dice.pick(KINDS), 'text'])
    const side = (of: Kind): string => (of === 'boolean' ? `(${this.of(of, depth)})` : this.of(of, depth))
    const other = dice.chance(15) ? this.oddOne() : side(this.akin(kind))
    const [left, right] = dice.chance(75) ? [side(kind), other] : [other, side(kind)]
    return `${left} ${dice.pick(COMPARISONS)} ${right}`
  }

  private tested(subject: string, keyword: string): string {
    return this.dice.chance(30)
      ? `(${subject}) ${this.cased('Not')} ${keyword}`
      : `${this.grouped(subject)} ${keyword}`
  }

  private membership(depth: number): string {
    const { dice } = this
    const kind = dice.pick([this.numeric(), 'text', dice.pick(KINDS)])
    const constants = new Grammar(dice, [])
    const item = (): string =>
      dice.chance(8) ? constants.oddOne() : constants.of(dice.chance(10) ? this.numeric() : kind, 0)
    const subject = kind === 'boolean' ? this.leaf(kind) : this.of(kind, depth)
    return `${this.tested(subject, this.cased('In'))} (${dice.several(1, 5, item).join(', ')})`
  }

  private condition(depth: number): string {
    const { dice } = this
    const part = (): string => (dice.chance(2) ? this.oddOne() : this.grouped(this.of('boolean', depth)))
    const chain = (): string =>
      dice
        .several(2, 4, part)
        .reduce((text, next) => `${text} ${this.cased(dice.pick(['And', 'Or']))} ${next}`)
    const pattern = (): string =>
      dice.chance(80) ? dice.pick(PATTERNS) : `Substring(${this.leaf('text')}, 1, 2) + '*'`
    return dice.oneOf(
      chain,
      chain,
      () => this.comparison(depth),
      () => this.comparison(depth),
      () => this.comparison(0),
      () => this.membership(depth),
      () => `${this.tested(this.of('text', depth), this.cased('Like'))} ${pattern()}`,
      () => `(${this.of(dice.pick(KINDS), depth)}) IS ${dice.pick(['NULL', 'NOT NULL'])}`,
      () => `${this.cased('Not')} ${part()}`,
      () => {
        const kind = dice.pick([this.numeric(), 'text', 'date'] as const)
        const subject = this.leaf(kind)
        return dice.several(2, 5, () => `${subject} = ${dice.pick(LITERALS[this.akin(kind)])}`).join(' OR ')
      },
    )
  }
}
