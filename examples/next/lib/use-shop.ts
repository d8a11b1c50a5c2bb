'use client'
import { useState } from 'react'
import { DataSet, type DataSetJson, RestAdapter } from 'rowbind'
import { useLiveUpdates } from 'rowbind/react'
import { shop } from './schema'

/** Takes over the rows that the server rendered, and keeps them up to date. */
export function useShop(rendered: DataSetJson): RestAdapter<typeof shop> {
  const [adapter] = useState(() => new RestAdapter(DataSet.fromJSON(rendered, shop), { url: '/api' }))
  useLiveUpdates(adapter)
  return adapter
}
