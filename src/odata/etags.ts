import type { JsonObject, TransportRow } from '../adapters/contract.js'
import { sameCell, type TransportChange } from '../data/contract.js'
import type { Entities } from './entities.js'
import { controlOf } from './service.js'

/** A row that has dropped out is read again when it is saved, so this bounds memory and loses nothing. */
const KEPT = 10_000

/** An entity as it was read. */
export interface Version {
  readonly row: TransportRow
  readonly etag: string | undefined
}

/** Whether a row has the values that a change was made on. */
export function isBasisOf(
  { original, check }: TransportChange,
  row: TransportRow,
  { table }: Entities,
): boolean {
  return check.every(
    (name) => row[name] !== undefined && sameCell(table.column(name), row[name], original[name]),
  )
}

/** The ETags of the entities that were read last, each with the values that it stands for. */
export class ETags {
  private readonly versions = new Map<string, Version>()

  /** Reads an entity, and notes its ETag. */
  take(entities: Entities, item: JsonObject, header?: string | null): Version {
    const tag = controlOf(item, 'etag') ?? header
    const version = { row: entities.rowOf(item), etag: typeof tag === 'string' ? tag : undefined }
    const { key } = entities.set
    if (version.etag && key.length > 0 && key.every((name) => version.row[name] !== undefined)) {
      const path = entities.pathOf(version.row)
      this.versions.delete(path)
      this.versions.set(path, version)
      if (this.versions.size > 2 * KEPT)
        for (const old of [...this.versions.keys()].slice(0, KEPT)) this.versions.delete(old)
    }
    return version
  }

  /** The ETag of the version that a change started from. A refresh may have read a newer one, so the values are compared. */
  of(change: TransportChange, entities: Entities): string | undefined {
    const version = this.versions.get(entities.pathOf(change.original))
    return version && isBasisOf(change, version.row, entities) ? version.etag : undefined
  }

  forget(entities: Entities, row: TransportRow): void {
    this.versions.delete(entities.pathOf(row))
  }
}
