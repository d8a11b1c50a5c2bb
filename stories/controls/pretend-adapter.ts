import { createStore } from 'zustand/vanilla'
import type { Shop } from './sample.js'

/** Stands in for a RestAdapter, so that the stories need no server. With a `refusal`, every save fails. */
export function pretendAdapter(dataSet: Shop, refusal?: string) {
  const store = createStore(() => ({ saving: false, loading: false }))
  async function save() {
    const states = Object.values(dataSet.tables).flatMap((table) =>
      Array.from<{ rowState: string }>(table.rows).map((row) => row.rowState),
    )
    const count = (state: string) => states.filter((other) => other === state).length
    store.setState({ saving: true })
    await new Promise((resume) => setTimeout(resume, 250))
    store.setState({ saving: false })
    if (refusal) throw new Error(refusal)
    dataSet.acceptChanges()
    return { inserted: count('added'), updated: count('modified'), deleted: count('deleted') }
  }
  return { dataSet, store, save }
}
