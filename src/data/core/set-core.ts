import { ComputedColumns } from '../computed/computed-columns.js'
import { Previews } from '../computed/previews.js'
import type { ServerValues } from '../computed/server-values.js'
import type { DataRelation } from '../data-relation.js'
import { Journal } from '../journal/journal.js'
import type { GrantedRights } from '../rules/granted-rights.js'
import type { Schema } from '../schema.js'
import { CascadeQueue } from './cascade-queue.js'
import type { Origin } from './causes.js'
import { ChangeLog, type LogEvents } from './change-log.js'
import { Emitter } from './emitter.js'
import type { DataSet } from './faces.js'
import { NamedList } from './named-list.js'
import type { TableCore } from './table-core.js'

export type SetSettings = Omit<Schema, 'tables' | 'relations' | 'foreignKeys'>

/** What the tables of a data set share. A table that stands alone has one to itself, with no face. */
export class SetCore {
  readonly tables = new NamedList<TableCore>('table', () => this.name)
  readonly relations = new NamedList<DataRelation>('relation', () => this.name)
  readonly subscribers = new Emitter<LogEvents>()
  readonly computed = new ComputedColumns(this)
  readonly cascades = new CascadeQueue()
  readonly previews = new Previews(this)
  readonly log: ChangeLog = new ChangeLog((moment) => {
    for (const { subscribers } of this.tables.items) subscribers.emit(moment, undefined, this.log.report)
    this.subscribers.emit(moment, undefined, this.log.report)
  })
  enforceConstraints = true
  /** Set for a data set that was made with no schema: the tables that it has taken from a server since. */
  adopted: Set<string> | undefined
  /** Set while rows leave without a deletion to save, which no lock forbids. */
  isForgetting = false
  /** Who is making the changes at this moment. */
  origin: Origin = 'user'
  /** Set once a server has been asked to work out computed columns. */
  serverValues: ServerValues | undefined
  /** The caller's grants, once they have been loaded. */
  rights: GrantedRights | undefined
  readonly journal = new Journal()

  constructor(
    readonly face: DataSet | undefined,
    public settings: SetSettings,
  ) {}

  get name(): string {
    return this.settings.name ?? 'NewDataSet'
  }

  get locale(): string {
    return this.settings.locale ?? 'en-US'
  }

  get caseSensitive(): boolean {
    return this.settings.caseSensitive ?? false
  }

  withOrigin(origin: Origin, action: () => void): void {
    const outer = this.origin
    this.origin = origin
    try {
      action()
    } finally {
      this.origin = outer
    }
  }

  /** Assigns a property in a way that is undone if the operation fails. */
  assign<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
    const previous = target[key]
    target[key] = value
    this.log.record(() => (target[key] = previous))
  }
}
