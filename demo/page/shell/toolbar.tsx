import type { ReactElement } from 'react'
import type { DataRow, Shape } from 'rowbind'
import { BindingNavigator, type BindingNavigatorProps } from 'rowbind/react'
import { adapter, history } from '../data.js'
import { addressOf, type Screen, useRoute } from './router.js'

const HOMES: Record<string, Screen> = { Customers: 'customers', Employees: 'employees', Products: 'products' }

/** Every screen's navigator. A row that the screen does not show is reached through its own screen. */
export function Toolbar<T extends Shape>(
  props: Pick<BindingNavigatorProps<T>, 'source' | 'children'>,
): ReactElement {
  const { screen } = useRoute()
  const onGoTo = ({ table }: DataRow): void => {
    const home = HOMES[table.name] ?? 'orders'
    if (home !== screen) location.assign(addressOf(home))
  }
  return <BindingNavigator {...props} {...{ adapter, history, onGoTo }} />
}
