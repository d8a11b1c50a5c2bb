import {
  BasicIndex,
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  eq,
  gt,
  localOnlyCollectionOptions,
} from '@tanstack/db'
import type { Line } from '../support/lines.js'
import {
  type Job,
  LEAST_QUANTITY,
  coldAndWarm,
  plannedEdits,
  plannedOrders,
  readLines,
  settle,
  TOP,
} from './job.js'

export const jobs: Record<string, Job> = {
  async live(input) {
    const initialData = readLines(input)
    const [edits, orderIds] = [plannedEdits(initialData), plannedOrders(input.size)]
    settle()
    const start = performance.now()
    const lines = createCollection(localOnlyCollectionOptions({ getKey: ({ ID }: Line) => ID, initialData }))
    await lines.preload()
    lines.createIndex((line) => line.Weight, { indexType: BTreeIndex })
    lines.createIndex((line) => line.Quantity, { indexType: BTreeIndex })
    lines.createIndex((line) => line.OrderID, { indexType: BasicIndex })
    // A number is its best case. To order text by locale, it reads the whole collection into the query.
    const top = createLiveQueryCollection({
      // Without a subscriber it would be emptied after five seconds, which a busy machine can take before the edits.
      gcTime: Infinity,
      query: (query) =>
        query
          .from({ line: lines })
          .where(({ line }) => gt(line.Quantity, LEAST_QUANTITY))
          .orderBy(({ line }) => line.Weight)
          .limit(TOP),
    })
    await top.preload()
    const open = performance.now() - start
    settle()
    const edit = await coldAndWarm('edit', async (i, read) => {
      const { ID, Weight } = edits[i]!
      const transaction = lines.update(ID, (draft) => void (draft.Weight = Weight))
      await transaction.isPersisted.promise
      for (const line of top.values()) read.add(line.ID)
    })
    const detail = await coldAndWarm('detail', async (i, read) => {
      const details = createLiveQueryCollection({
        startSync: true,
        query: (query) => query.from({ line: lines }).where(({ line }) => eq(line.OrderID, orderIds[i]!)),
      })
      for (const id of details.toArray.map(({ ID }) => ID).sort((a, b) => a - b)) read.add(id)
      await details.cleanup()
    })
    return {
      open: { value: open },
      ...edit,
      ...detail,
    }
  },
}
