import { Refusal } from '../problems.js'
import { isDenial, isUnsupported } from '../sql/database-error.js'
import type { StoredTable } from '../sql/stored-table.js'
import type { SaveScope } from './step.js'

/** The save is to start again, and do without locks on this table. */
export class CannotLock extends Error {
  constructor(readonly table: StoredTable) {
    super(`The rows of ${table.sql} cannot be locked.`)
  }
}

/** Reads with locks where the database allows them. They need the right to update, and many views have none. */
export async function lockingIfAble<T>(
  { unlockable }: SaveScope,
  table: StoredTable,
  read: (mayLock: boolean) => Promise<T>,
): Promise<T> {
  const mayLock = !unlockable.has(table)
  try {
    return await read(mayLock)
  } catch (error) {
    if (mayLock && (isDenial(error) || isUnsupported(error))) throw new CannotLock(table)
    if (!isDenial(error)) throw error
    throw new Refusal(
      'Forbidden',
      `The database does not let you read ${table.name}, which this save needs.`,
      {
        table: table.name,
      },
    )
  }
}
