import { INTEGER_RANGES, isIntegerType, isNumericType, ticksToTimeSpan } from '../../values/contract.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import { linksToChildren, linksToParents } from './links.js'
import type { TableCore } from './table-core.js'

const DAY = 86_400_000
const FIRST_DAY = Date.parse('0001-01-01T00:00:00Z')
/** After this many values that are all in use, a small type counts as full. */
const ATTEMPTS = 70_000

const randomBytes = (): Uint8Array => crypto.getRandomValues(new Uint8Array(16))

/** The `count`th value of a type, from the end of it that real keys are least likely to be at. */
function candidate({ type, maxLength = Infinity }: DataColumn, count: number): unknown {
  if (isIntegerType(type)) {
    const [least, most] = INTEGER_RANGES[type].map(BigInt) as [bigint, bigint]
    return String((least < 0n ? -1n : most) - (BigInt(count - 1) % (least < 0n ? -least : most)))
  }
  if (isNumericType(type)) return -count
  switch (type) {
    case 'guid':
      return Array.from(randomBytes(), (byte) => byte.toString(16).padStart(2, '0')).join('')
    case 'binary':
      return randomBytes()
    case 'boolean':
      return count % 2 === 0
    case 'timeSpan':
      return ticksToTimeSpan(BigInt(-count) * 10_000_000n)
    case 'date':
    case 'dateTime':
    case 'dateTimeOffset': {
      const midnight = new Date(FIRST_DAY + count * DAY).toISOString().slice(0, 19)
      return type === 'dateTimeOffset' ? `${midnight}+00:00` : midnight
    }
    default: {
      const text = `#${count}`
      // Unicode's private characters fit where there is no room for that.
      return type !== 'char' && text.length <= maxLength ? text : String.fromCharCode(0xe000 + (count % 6400))
    }
  }
}

/** The values that a generated key holds until the database gives the real ones. Any other value is the user's own. */
export class TemporaryKeys {
  private readonly values = new Set<unknown>()
  private count = 0

  constructor(private readonly column: DataColumn) {}

  take(): unknown {
    const { column } = this
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const value = column.convert(candidate(column, ++this.count))
      if (!this.isHeld(value)) return (this.adopt(value), value)
    }
    throw column.core.error(
      'Overflow',
      `${column.core.name}.${column.name} has no temporary value left. Save first.`,
      NONE,
      column,
    )
  }

  /** A value is looked for in the table before it is taken, so there is nothing to keep clear of. */
  passOver(): void {}

  isTemporary(value: unknown): boolean {
    return this.values.size > 0 && this.values.has(this.column.keyOf(value))
  }

  /** Marks a value as temporary, for a row that comes from a table, a file or a draft where it was. */
  adopt(value: unknown): void {
    this.values.add(this.column.keyOf(value))
  }

  /** The server has this value. It must run inside an operation. */
  release(value: unknown): void {
    if (this.values.delete(this.column.keyOf(value))) this.column.core.log.record(() => this.adopt(value))
  }

  /** Someone is about to give a row this value, which makes it their own unless another row has it. */
  choose(value: unknown): void {
    if (this.isTemporary(value) && !this.isHeld(value)) this.release(value)
  }

  private isHeld(value: unknown): boolean {
    const { column } = this
    const [key, wanted] = [column.core.key([column]), column.keyOf(value)]
    if (key.current.first(wanted) !== NONE || key.superseded.first(wanted) !== NONE) return true
    return (
      this.values.has(wanted) &&
      [...column.core.rows.proposed.values()].some((record) => key.of(record) === wanted)
    )
  }
}

/** Gives temporary values to a table's generated keys, but not to one that takes its value from a parent. */
export function assignTemporaryKeys(table: TableCore): void {
  for (const column of table.columns.items.filter(({ generated }) => generated)) {
    const keys = [table.primaryKey?.key, ...linksToChildren(table).map(({ parentKey }) => parentKey)]
    const needsThem =
      keys.some((key) => key?.columns.includes(column)) &&
      !linksToParents(table).some(({ childKey }) => childKey.columns.every((each) => each === column))
    if (needsThem !== Boolean(column.counter))
      table.set.assign(column, 'counter', needsThem ? new TemporaryKeys(column) : undefined)
  }
}
