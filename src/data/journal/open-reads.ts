import { entryOf } from '../../values/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import { type Cells, keyIn } from '../rows/cells.js'

/** A request for rows, and the keys about which something newer has been learnt since it was sent. */
export class Read {
  private readonly overtaken = new Map<TableKey, Set<KeyValue>>()

  overtake(key: TableKey, value: KeyValue): void {
    if (value !== null) entryOf(this.overtaken, key, () => new Set()).add(value)
  }

  isOvertaken(table: TableCore): boolean {
    return [...this.overtaken.keys()].some((key) => key.table === table)
  }

  isStale(table: TableCore, cells: Cells): boolean {
    for (const [key, values] of this.overtaken)
      if (key.table === table && values.has(keyIn(key, cells))) return true
    return false
  }
}

/** The reads that are under way, oldest first. Replies come in any order, and old news must not replace new. */
export class OpenReads {
  private readonly reads: Read[] = []

  open(): Read {
    const read = new Read()
    this.reads.push(read)
    return read
  }

  close(read: Read): void {
    this.reads.splice(this.reads.indexOf(read), 1)
  }

  /** Runs a read. Its reply is ignored for any row of which something newer has arrived meanwhile. */
  async during<T>(action: (read: Read) => Promise<T>): Promise<T> {
    const read = this.open()
    try {
      return await action(read)
    } finally {
      this.close(read)
    }
  }

  /** Those that were sent before `read`, or all. */
  before(read?: Read): readonly Read[] {
    return read ? this.reads.slice(0, this.reads.indexOf(read)) : this.reads
  }
}
