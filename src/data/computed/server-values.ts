import { compileColumn, createAggregator, type Operand } from '../../expression/contract.js'
import { entryOf, groupBy, RowbindError } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { type KeyValue, sameKey } from '../indexes/hash-index.js'
import { cellIsComplete, childrenAreLoadedAt, inputIsComplete } from '../rows/completeness.js'
import { NotAtHand } from '../rules/lock-scope.js'
import { NONE } from '../storage/row-store.js'
import { MANY_ROWS } from './computed-columns.js'
import { RecordScope } from './record-scope.js'
import type { FarOperand, Reference } from './references.js'
import { isFollowed, type Swap, swapped, type Tally } from './tally.js'
import { bearsOn, changedMembers, columnsRead, hasUnseenEffects, readsOwnRow } from './unsaved-effects.js'

/** What a server has said of one operand in one row. */
interface Told {
  /** Over the saved rows. It is undefined once a save has changed it in a way that only the server knows. */
  tally: Tally | undefined
  /** For a parent's column, the key of that parent. */
  readonly key: KeyValue
  /** When it was asked for. */
  readonly moment: number
  /** When there was last a reason to ask again. */
  dueSince: number
}

/** The operands that a computed column needs, in its own expression or in those of the row's other columns. */
export function operandsOf(column: DataColumn): FarOperand[] {
  return column.core.set.computed
    .referencesOf(column)
    .flatMap((each) => each.operand ?? operandsOf(each.column))
}

function parentKeyIn({ references: [first] }: FarOperand, record: number): KeyValue {
  return first?.from === 'parent' ? first.relation.childKey.of(record) : null
}

/** The values that a server has worked out for computed columns, and what unsaved changes make of them. */
export class ServerValues {
  /** Orders requests and saves. */
  private clock = 0
  private lastSave = 0
  private readonly told = new Map<TableCore, Map<string, Map<DataRow, Told>>>()
  private readonly unseen = new WeakMap<FarOperand, readonly [revision: number, answer: boolean]>()
  private readonly savedReaders = new WeakMap<readonly Reference[], (record: number) => unknown>()
  private sweepAt = 1000

  constructor(private readonly set: SetCore) {}

  /** Undefined where the loaded rows are to be read instead. `edits` gives what open edits would change. */
  valueOf(operand: FarOperand, record: number, edits?: (record: number) => Swap): unknown {
    const tally = this.currentTally(operand, record)
    return (tally && edits && isFollowed(operand) ? swapped(operand, tally, edits(record)) : tally)?.value
  }

  /** Whether `valueOf` is the whole truth. */
  vouchesFor(operand: FarOperand, record: number): boolean {
    if (!this.currentTally(operand, record) || this.isUnseen(operand)) return false
    const reference = operand.references[0]!
    return (
      !isFollowed(operand) ||
      changedMembers(reference, operand.table.rows.owner[record]!).every(
        ([, current]) => current === NONE || cellIsComplete(current, reference.column),
      )
    )
  }

  /** What is known of a table's saved rows, by the text of each operand. */
  answersIn(table: TableCore): [text: string, answers: [DataRow, Tally][]][] {
    return Array.from(this.told.get(table) ?? [], ([text, rows]) => [
      text,
      [...rows].flatMap(([row, { tally }]): [DataRow, Tally][] =>
        tally && row.hasVersion('original') ? [[row, tally]] : [],
      ),
    ])
  }

  /** The moment of a request that is about to be sent. */
  now(): number {
    return ++this.clock
  }

  /** Whether nobody could doubt which saves are in the answer to a request of that moment. */
  isSure(moment: number): boolean {
    return moment > this.lastSave && !this.set.journal.sent
  }

  /** Takes in an answer. One that is not sure is only noted, to be asked for again. */
  take(operand: FarOperand, answers: Iterable<readonly [DataRow, Tally]>, moment: number): void {
    const { table } = operand
    const isSure = this.isSure(moment)
    const rows = entryOf(
      entryOf(this.told, table, () => new Map()),
      operand.text,
      () => new Map<DataRow, Told>(),
    )
    const slots: number[] = []
    for (const [row, tally] of answers) {
      const known = rows.get(row)
      if (!row.hasVersion('original') || (known && known.moment > moment)) continue
      const dueSince = isSure ? (known?.dueSince ?? 0) : this.now()
      const key = parentKeyIn(operand, table.rows.original[row[SLOT]]!)
      rows.set(
        row,
        known && !isSure
          ? { ...known, dueSince }
          : { tally: isSure ? tally : undefined, key, moment, dueSince },
      )
      slots.push(row[SLOT])
    }
    // A remote list lets go of rows as it scrolls.
    if (rows.size > this.sweepAt) this.sweepAt = 1000 + 2 * this.rowsOf(operand).length
    this.recompute(table, slots)
  }

  /** Runs `accept`, which makes changes saved ones. Each value that was exact stays so, and is then asked for again. */
  acrossSave(accept: () => void): void {
    const isReached = (operand: FarOperand, row: DataRow): boolean =>
      operand.references.some((reference) => bearsOn(reference, row[SLOT]))
    const before = this.operands().flatMap((operand) =>
      this.rowsOf(operand).map(([row, told]) => {
        const record = operand.table.rows.current[row[SLOT]]!
        const wasReached = this.isUnseen(operand) || isReached(operand, row)
        const isExact =
          record !== NONE && isFollowed(operand) && (!wasReached || this.vouchesFor(operand, record))
        const exact = isExact ? (wasReached ? this.currentTally(operand, record) : told.tally) : undefined
        return { operand, row, told, wasReached, exact }
      }),
    )
    accept()
    this.lastSave = this.now()
    // A change that was taken back while the save was out shows only now.
    const reached = before.filter(
      ({ operand, row, wasReached }) => row.hasVersion('original') && (wasReached || isReached(operand, row)),
    )
    for (const { operand, row, told, exact } of reached) {
      const reference = operand.references[0]!
      // What was not in this save, or has been changed since it was sent, is still to be added.
      const isPlain = exact && (readsOwnRow(reference.column) || !isReached(operand, row))
      const left = isPlain && this.swapIn(reference, row[SLOT])
      told.tally = left ? swapped(operand, exact, { out: left.into, into: left.out }) : undefined
      told.dueSince = this.lastSave
    }
    for (const [table, each] of groupBy(reached, ({ operand }) => operand.table))
      this.recompute(
        table,
        each.map(({ row }) => row[SLOT]),
      )
  }

  /** Has the values that `isReached` picks asked for again, unless that has been done since `moment`. */
  doubt(
    isReached: (table: TableCore, tablesRead: readonly TableCore[]) => boolean,
    moment = this.now(),
  ): void {
    for (const operand of this.operands())
      if (
        isReached(
          operand.table,
          Array.from(columnsRead(operand.references), ({ core }) => core),
        )
      )
        for (const [, told] of this.rowsOf(operand)) told.dueSince = Math.max(told.dueSince, moment)
  }

  /** Each operand with the rows in which it is to be asked for again. */
  due(): [FarOperand, DataRow[]][] {
    return this.operands().flatMap((operand): [FarOperand, DataRow[]][] => {
      const { original } = operand.table.rows
      const rows = this.rowsOf(operand).flatMap(([row, { dueSince, moment, key }]) =>
        dueSince > moment || !sameKey(key, parentKeyIn(operand, original[row[SLOT]]!)) ? row : [],
      )
      return rows.length > 0 ? [[operand, rows]] : []
    })
  }

  private operands(): FarOperand[] {
    return [...this.told].flatMap(([table, byText]) => {
      const current = new Map(
        table.columns.items.flatMap(operandsOf).map((operand) => [operand.text, operand]),
      )
      return [...byText.keys()].flatMap((text) => current.get(text) ?? [])
    })
  }

  /** It forgets the rows that have left. */
  private rowsOf({ table, text }: FarOperand): [DataRow, Told][] {
    const rows = this.told.get(table)!.get(text)!
    for (const row of rows.keys()) if (!row.hasVersion('original')) rows.delete(row)
    return [...rows]
  }

  private recompute(table: TableCore, slots: readonly number[]): void {
    const { log, computed } = this.set
    if (slots.length === 0) return
    log.operation(() => {
      if (slots.length < MANY_ROWS) computed.refresh(table, slots)
      else table.bulk(() => computed.refresh(table, slots))
      log.touch()
    })
  }

  private isUnseen(operand: FarOperand): boolean {
    const { revision } = this.set.log
    if (this.unseen.get(operand)?.[0] !== revision)
      this.unseen.set(operand, [revision, hasUnseenEffects(operand)])
    return this.unseen.get(operand)![1]
  }

  /** What the server said, unless that is about another parent, or all the rows are here to be read. */
  private savedTally(operand: FarOperand, record: number): Tally | undefined {
    const { table, text, references } = operand
    const row = table.objects.existing(table.rows.owner[record]!)
    const told = row && this.told.get(table)?.get(text)?.get(row)
    if (!told || !row.hasVersion('original') || !sameKey(told.key, parentKeyIn(operand, record)))
      return undefined
    const isHere = (reference: Reference): boolean =>
      readsOwnRow(reference.column) &&
      (reference.from === 'table'
        ? reference.column.core.coverage.extent === 'all'
        : inputIsComplete(record, reference))
    return references.every(isHere) ? undefined : told.tally
  }

  private currentTally(operand: FarOperand, record: number): Tally | undefined {
    const saved = this.savedTally(operand, record)
    const slot = operand.table.rows.owner[record]!
    if (!saved || !operand.references.some((reference) => bearsOn(reference, slot))) return saved
    const swap = isFollowed(operand) && this.swapIn(operand.references[0]!, slot)
    return swap ? swapped(operand, saved, swap) : undefined
  }

  /** Undefined where the saved value of a row that has changed is not known. */
  private swapIn(reference: Reference, slot: number): Swap | undefined {
    const { from, column } = reference
    if (from === 'table' && !readsOwnRow(column)) return undefined
    const members = changedMembers(reference, slot)
    try {
      return {
        out: members.map(([saved]) => (saved === NONE ? null : this.savedValue(column, saved))),
        into: members.map(([, current]) => (current === NONE ? null : column.store.get(current))),
      }
    } catch (error) {
      if (error instanceof NotAtHand || error instanceof RowbindError) return undefined
      throw error
    }
  }

  /** A column in an original record, from saved rows alone. The stored value would follow other rows' changes. */
  private savedValue(column: DataColumn, record: number): unknown {
    if (readsOwnRow(column)) {
      if (!cellIsComplete(record, column)) throw new NotAtHand()
      return column.store.get(record)
    }
    const references = this.set.computed.referencesOf(column)
    if (!this.savedReaders.has(references)) {
      const adapt = ({ type, collation }: Operand<number>, reference: Reference): Operand<number> => ({
        ...{ type, collation },
        read: (each) => this.savedInput(reference, each),
      })
      const scope = new RecordScope(column.core, adapt)
      this.savedReaders.set(references, compileColumn(column.expression, scope, column.definition))
    }
    return this.savedReaders.get(references)!(record)
  }

  private savedInput(reference: Reference, record: number): unknown {
    const { column, operand } = reference
    if (!operand) return this.savedValue(column, record)
    const told = this.savedTally(operand, record)
    if (told) return told.value
    if (!('relation' in reference)) throw new NotAtHand()
    const { relation } = reference
    const { parentKey, childKey } = relation
    const [near, far] = reference.from === 'parent' ? [childKey, parentKey] : [parentKey, childKey]
    const key = near.of(record)
    const values = (key === null ? [] : far.slots(key, 'original')).map((slot) =>
      this.savedValue(column, far.table.rows.original[slot]!),
    )
    if (reference.from === 'parent' && (key === null || values.length > 0)) return values[0] ?? null
    if (!operand.aggregate || !childrenAreLoadedAt(near.table.rows.owner[record]!, relation))
      throw new NotAtHand()
    const aggregator = createAggregator(operand.aggregate, column.type, column.collation)
    for (const value of values) aggregator.add(value)
    return aggregator.result()
  }
}
