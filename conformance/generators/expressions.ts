import { readFileSync } from 'node:fs'
import type { ColumnType } from 'rowbind'
import type { ExpressionCase } from '../runner/expressions.js'
import { Dice } from './dice.js'
import { Grammar, kindOf, type Kind, type Reference } from './expressions-grammar.js'

interface Column {
  name: string
  type: ColumnType
}

interface Schema {
  tables: { name: string; columns: Column[] }[]
  relations: { name: string; parent: { table: string }; child: { table: string } }[]
}

const FIXTURE = new URL('../expressions/fixture.json', import.meta.url)

/** The column types that can take each kind of result. A computed decimal never becomes text. */
const RESULT_TYPES: Record<Kind, ColumnType[]> = {
  integer: [
    'int16',
    'int32',
    'int64',
    'int64',
    'decimal',
    'double',
    'boolean',
    'uint16',
    'uint32',
    'uint64',
    'sbyte',
  ],
  decimal: ['decimal', 'decimal', 'decimal', 'double', 'int64'],
  double: ['double', 'double', 'decimal', 'int32'],
  text: ['string', 'string', 'string', 'string', 'string', 'decimal', 'boolean', 'dateTime'],
  boolean: ['boolean', 'boolean', 'boolean', 'string', 'int32'],
  date: ['dateTime', 'string'],
  guid: ['guid', 'string'],
}
const RESULT_KINDS: Kind[] = [
  'integer',
  'integer',
  'decimal',
  'decimal',
  'double',
  'text',
  'text',
  'boolean',
  'boolean',
  'date',
]

/** Mono and ICU order the hyphens and punctuation in these columns differently. */
const UNORDERED = ['Code', 'Note[1]']

function written(dice: Dice, name: string): string {
  const cased = dice.chance(10) ? name.toLowerCase() : name
  if (/^[\p{L}]+$/u.test(name) && name !== 'Like' && dice.chance(85)) return cased
  return dice.chance(70) ? `[${cased.replace(/[\]\\]/g, '\\$&')}]` : `\`${cased}\``
}

function aggregateOf(dice: Dice, column: Column, prefix: string): Reference {
  const kind = kindOf(column.type)
  const isNumber = kind === 'integer' || kind === 'decimal' || kind === 'double'
  const always = UNORDERED.includes(column.name) ? ['Count'] : ['Min', 'Max', 'Count']
  const name = dice.pick(
    isNumber || dice.chance(4) ? [...always, 'Sum', 'Sum', 'Avg', 'StDev', 'Var'] : always,
  )
  const text = `${name}(${prefix}${written(dice, column.name)})`
  return { text, kind: name === 'Count' ? 'integer' : name === 'StDev' || name === 'Var' ? 'double' : kind }
}

class CaseWriter {
  private readonly dice: Dice
  private readonly schema: Schema
  private readonly table: string

  constructor(dice: Dice, schema: Schema) {
    this.dice = dice
    this.schema = structuredClone(schema)
    this.table = dice.pick(schema.tables).name
  }

  private columnsOf(table: string): Column[] {
    return this.schema.tables.find(({ name }) => name === table)!.columns
  }

  private grammarFor(table: string): Grammar {
    const { dice } = this
    const read = (column: Column, prefix = ''): Reference => ({
      text: prefix + written(dice, column.name),
      kind: kindOf(column.type),
    })
    const references = this.columnsOf(table).map((column) => read(column))
    if (dice.chance(25)) references.push(aggregateOf(dice, dice.pick(this.columnsOf(table)), ''))
    for (const { name, parent, child } of this.schema.relations) {
      const relation = dice.chance(90) ? `(${written(dice, name)}).` : '.'
      if (child.table === table && dice.chance(40)) {
        references.push(
          ...dice.several(2, 4, () => read(dice.pick(this.columnsOf(parent.table)), `Parent${relation}`)),
        )
      }
      if (parent.table === table && dice.chance(40)) {
        references.push(
          ...dice.several(2, 4, () =>
            aggregateOf(dice, dice.pick(this.columnsOf(child.table)), `Child${relation}`),
          ),
        )
      }
    }
    return new Grammar(dice, references)
  }

  /** A computed column that cannot fail, for the case to build on. */
  private definition(name: string): NonNullable<ExpressionCase['define']>[number] {
    const { dice } = this
    const table = dice.chance(70) ? this.table : dice.pick(this.schema.tables).name
    const columns = this.columnsOf(table)
    const source = (...types: ColumnType[]): string =>
      written(
        dice,
        dice.pick(columns.filter(({ name, type }) => types.includes(type) && !UNORDERED.includes(name))).name,
      )
    const [type, expression] = dice.oneOf<[ColumnType, string]>(
      () => ['decimal', `${source('decimal')} / ${dice.pick([3, 7, 11])}`],
      () => ['double', `${source('decimal', 'int32')} / 7e0`],
      () => [dice.pick(['uint16', 'uint32', 'uint64', 'sbyte']), `Len(${source('string')})`],
      () => ['string', `Substring(${source('string')}, 1, 2)`],
    )
    columns.push({ name, type })
    return { table, name, type, expression }
  }

  private condition(): string {
    return this.grammarFor(this.table).of('boolean', 1 + this.dice.below(3))
  }

  private sort(): string {
    const { dice } = this
    const columns = this.columnsOf(this.table).filter(({ name }) => !UNORDERED.includes(name))
    const term = (): string => {
      const { name } = dice.pick(columns)
      return (
        dice.pick([name, `[${name}]`, ` ${name.toLowerCase()}`]) + dice.pick(['', ' ASC', ' DESC', '  desc '])
      )
    }
    return dice.several(1, 3, term).join(',')
  }

  private compute(kind: Kind): Partial<ExpressionCase> {
    const { dice } = this
    if (dice.chance(45)) return { expression: new Grammar(dice, []).of(kind, 1 + dice.below(3)) }
    const aggregate = (): string => aggregateOf(dice, dice.pick(this.columnsOf(this.table)), '').text
    const second = (): string => (dice.chance(50) ? aggregate() : new Grammar(dice, []).leaf(kind))
    const expression = dice.chance(60)
      ? aggregate()
      : `${aggregate()} ${dice.pick(['-', '*', '/', '%', '>', '='])} ${second()}`
    return dice.chance(50) ? { expression, filter: this.condition() } : { expression }
  }

  /** Loses or repeats a piece, as a person typing would. */
  private mistyped(text: string): string {
    const pieces = text.match(/'(?:[^']|'')*'|#[^#]*#|\[(?:\\.|[^\]])*\]|`[^`]*`|[\p{L}\d.]+|\s+|./gu) ?? []
    const index = this.dice.below(pieces.length)
    pieces.splice(index, 1, ...(this.dice.chance(60) ? [] : [pieces[index]!, ' ', pieces[index]!]))
    return pieces.join('')
  }

  write(id: string): ExpressionCase {
    const { dice, table } = this
    const define = dice.chance(25) ? { define: ['Extra', 'More'].map((name) => this.definition(name)) } : {}
    const common = { table, ...(dice.chance(15) ? { caseSensitive: true } : {}), ...define }
    const kind = dice.pick(RESULT_KINDS)
    const roll = dice.below(100)
    if (roll < 30) return { id, kind: 'filter', ...common, expression: this.condition() }
    if (roll < 35) return { id, kind: 'filter', ...common, expression: this.mistyped(this.condition()) }
    if (roll < 40)
      return {
        id,
        kind: 'sort',
        ...common,
        sort: this.sort(),
        ...(dice.chance(40) ? { filter: this.condition() } : {}),
      }
    if (roll < 65) return { id, kind: 'compute', ...common, ...this.compute(kind) }
    const expression = this.grammarFor(table).of(kind, 1 + dice.below(3))
    return { id, kind: 'column', ...common, type: dice.pick(RESULT_TYPES[kind]), expression }
  }
}

/** Cases on the project's fixture, without answers. The same seed gives the same cases. */
export function generateExpressionCases(seed: number, count: number): ExpressionCase[] {
  const { schema } = JSON.parse(readFileSync(FIXTURE, 'utf8')) as { schema: Schema }
  const dice = new Dice(seed)
  return Array.from({ length: count }, (_, index) =>
    new CaseWriter(dice, schema).write(`seed-${seed}-${index}`),
  )
}
