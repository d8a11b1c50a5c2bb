import type { DataColumn, DataRelation, ForeignKeyConstraint } from '../../data/contract.js'
import { groupBy } from '../../values/contract.js'
import { refusalOf } from '../problems.js'
import { run } from '../sql/statement.js'
import { type Cells, type StoredColumn, storedColumns } from '../sql/stored-table.js'
import { decode } from '../sql/values.js'
import { comingValue } from './rules.js'
import { issueAt, looksSame, type SaveScope, type Step } from './step.js'

export type Link = ForeignKeyConstraint | DataRelation

/** A new row's value that stands for the one that the database will give. */
interface TemporaryKey {
  readonly owner: Step
  readonly column: StoredColumn
  real?: unknown
}

const linksFrom = ({ core }: Pick<DataColumn, 'core'>): Link[] => [
  ...core.foreignKeys,
  ...core.parentRelations.filter(({ constraint }) => !constraint),
]

/** The columns that a column takes its values from, at any distance. */
function originsOf(column: DataColumn, seen = new Set<DataColumn>()): DataColumn[] {
  return linksFrom(column).flatMap((link) => {
    const parent = link.parentColumns[link.childColumns.indexOf(column)]
    if (!parent || seen.has(parent)) return []
    return [parent, ...originsOf(parent, seen.add(parent))]
  })
}

function remembered<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make())
  return cache.get(key)!
}

/** How the changes of a save refer to its new rows: by temporary keys, and ahead of their inserts. */
export class References {
  private readonly temporary = new Map<DataColumn, Map<unknown, TemporaryKey>>()
  private readonly origins = new Map<DataColumn, DataColumn[]>()
  private readonly inserts: Map<string, Step[]>
  private readonly newParents = new Map<Link, Map<unknown, Step>>()
  private readonly turns: Map<Step, number>

  /** `steps` are in the order in which they will be written. */
  constructor(private readonly steps: readonly Step[]) {
    this.turns = new Map(steps.map((step, turn) => [step, turn]))
    this.inserts = groupBy(
      steps.filter(({ op }) => op === 'insert'),
      ({ table }) => table.name,
    )
    for (const owner of [...this.inserts.values()].flat()) {
      for (const [column, given] of owner.temporary) {
        const value = column.declared.keyOf(given)
        const keys = remembered(this.temporary, column.declared, () => new Map<unknown, TemporaryKey>())
        if (keys.has(value))
          throw refusalOf([
            issueAt(
              owner,
              'Constraint',
              `Two new rows of ${owner.table.name} have the same temporary ${column.name}.`,
              column.name,
            ),
          ])
        // `beforeSave` may have chosen a generated key itself.
        const chosen = column.isNumbered ? null : (owner.values.get(column) ?? null)
        keys.set(value, {
          owner,
          column,
          real: chosen === null || looksSame(column, chosen, given) ? undefined : chosen,
        })
      }
    }
  }

  /** Draws keys ahead for new rows that refer to each other, so that a tree of any depth is one statement. */
  async reserveKeys({ db, procedures }: SaveScope): Promise<void> {
    const wanted = new Set<StoredColumn>()
    for (const step of this.steps) {
      for (const column of step.op === 'insert' && !procedures.has(step.table, 'insert')
        ? step.values.keys()
        : []) {
        const key = this.keyIn(step, column)
        if (key?.owner.table === step.table && key.column.isNumbered && key.column.sequence)
          wanted.add(key.column)
      }
    }
    for (const { declared, sequence, type } of wanted) {
      const keys = [...this.temporary.get(declared)!.values()].filter(({ real }) => real === undefined)
      const rows = await run(
        db,
        `select nextval(${sequence}::regclass)::text as real from generate_series(1, ${keys.length})
         where has_sequence_privilege(${sequence}::oid, 'usage')`,
      )
      rows.forEach(({ real }, i) => (keys[i]!.real = decode(type, real)))
    }
  }

  /** Notes the keys that an insert was given. */
  learn(step: Step, stored: Cells): void {
    for (const column of step.temporary.keys()) this.ownKey(step, column)!.real = stored.get(column)
  }

  /** Whether a step needs a key that an earlier insert has yet to bring back. */
  awaitsKey(step: Step): boolean {
    return [...step.values.keys()].some((column) => {
      const key = this.keyIn(step, column)
      return key !== undefined && key.real === undefined && this.precedes(key.owner, step)
    })
  }

  /** The columns by which a step refers to a row that will not be there when it is written. */
  forwardColumns(step: Step): StoredColumn[] {
    return linksFrom(step.table).flatMap((link) => {
      if (!this.inserts.has(link.parentTable.name)) return []
      const columns = storedColumns(step.table, link.childColumns)
      if (!columns.some((column) => step.values.has(column))) return []
      const parent = this.parentsBy(link).get(
        link.childKey.fromValues(columns.map((column) => comingValue(step, column))),
      )
      if (!parent || this.precedes(parent, step)) return []
      return parent !== step || columns.some((column) => this.isUnknown(step, column)) ? columns : []
    })
  }

  isUnknown(step: Step, column: StoredColumn): boolean {
    const key = this.keyIn(step, column)
    return key !== undefined && key.real === undefined
  }

  /** A column's value with any temporary key replaced. It is undefined where the database is to choose. */
  realValue(step: Step, column: StoredColumn): unknown {
    const value = comingValue(step, column)
    if (step.temporary.has(column) || (step.op === 'insert' && column.isNumbered))
      return this.ownKey(step, column)?.real
    const key = this.keyIn(step, column)
    return key ? key.real : value
  }

  private ownKey({ temporary }: Step, column: StoredColumn): TemporaryKey | undefined {
    return this.temporary.get(column.declared)?.get(column.declared.keyOf(temporary.get(column) ?? null))
  }

  private precedes(a: Step, b: Step): boolean {
    return this.turns.get(a)! < this.turns.get(b)!
  }

  private keyIn(step: Step, column: StoredColumn): TemporaryKey | undefined {
    if (!step.values.has(column) || step.temporary.has(column)) return undefined
    const origins = remembered(this.origins, column.declared, () => originsOf(column.declared))
    for (const origin of origins) {
      const key = this.temporary.get(origin)?.get(origin.keyOf(step.values.get(column)))
      if (key) return key
    }
    return undefined
  }

  private parentsBy(link: Link): Map<unknown, Step> {
    return remembered(this.newParents, link, () => {
      const parents = new Map<unknown, Step>()
      for (const step of this.inserts.get(link.parentTable.name)!) {
        const key = link.parentKey.fromValues(
          storedColumns(step.table, link.parentColumns).map((column) => comingValue(step, column)),
        )
        if (key !== null) parents.set(key, step)
      }
      return parents
    })
  }
}
