import '@testing-library/jest-dom/vitest'
import { cleanup, render, screen } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { StrictMode } from 'react'
import { BindingSource } from 'rowbind'
import { RowbindProvider } from 'rowbind/react'
import { afterEach, beforeEach, expect, vi } from 'vitest'
import { createStore } from 'zustand/vanilla'
import { openShop } from './shop.js'

// React reports misuse only on the console.
beforeEach(() => void vi.spyOn(console, 'error'))
afterEach(() => {
  cleanup()
  const logged = [...vi.mocked(console.error).mock.calls]
  vi.restoreAllMocks()
  expect(logged).toEqual([])
})

/** Renders under StrictMode, in a provider whose errors are collected. */
export function show(ui, settings = {}) {
  const errors = []
  const wrapper = ({ children }) => (
    <StrictMode>
      <RowbindProvider onError={(error) => errors.push(error)} {...settings}>
        {children}
      </RowbindProvider>
    </StrictMode>
  )
  return { ...render(ui, { wrapper }), errors, user: userEvent.setup({ delay: null }) }
}

export const field = (label) => screen.getByLabelText(label)
export const button = (name) => screen.getByText(name).closest('button')

/** Focuses a field and types over its text. */
export async function retype(user, label, keys) {
  await user.clear(field(label))
  if (keys) await user.keyboard(keys)
}

export function openOrders(options = {}) {
  const ds = openShop()
  ds.tables.Orders.getColumn('ShipName').caption = 'Ship name'
  const orders = new BindingSource(ds, 'Orders', options)
  return { ds, orders, lines: new BindingSource(orders, 'OrderLines'), order: ds.tables.Orders.find(1) }
}

export function fakeAdapter(dataSet) {
  const save = vi.fn(async () => {
    const rows = Object.values(dataSet.tables).flatMap((table) => [...table.rows])
    const count = (state) => rows.filter((row) => row.rowState === state).length
    const result = { inserted: count('added'), updated: count('modified'), deleted: count('deleted') }
    dataSet.acceptChanges()
    return result
  })
  return { dataSet, save, store: createStore(() => ({ saving: false, loading: false, error: undefined })) }
}
