import { type Executor, run } from './statement.js'

/** Gives undefined, and leaves the transaction usable, if the database refuses in a way that `isExpected` allows. */
export async function attempt<T>(
  db: Executor,
  work: () => Promise<T>,
  isExpected: (error: unknown) => boolean,
): Promise<T | undefined> {
  await run(db, 'savepoint rowbind_attempt')
  try {
    return await work()
  } catch (error) {
    if (!isExpected(error)) throw error
    await run(db, 'rollback to savepoint rowbind_attempt')
    return undefined
  }
}
