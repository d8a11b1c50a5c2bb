// @vitest-environment jsdom
import { act, renderHook, screen } from '@testing-library/react'
import { Profiler, StrictMode } from 'react'
import { createPortal } from 'react-dom'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { DataView } from 'rowbind'
import {
  BindingNavigator,
  ComboBox,
  DataForm,
  Label,
  NumberBox,
  RowbindProvider,
  TextBox,
  useAggregate,
  useBindingContext,
  useBindingSource,
  useCurrentRow,
  useDataSet,
  useField,
  useFormatValue,
  useLeaveGuard,
  usePendingChanges,
  useRows,
  useSourceState,
} from 'rowbind/react'
import { describe, expect, test, vi } from 'vitest'
import { sourcesOn } from '../binding/pending-edits.js'
import { button, fakeAdapter, field, openOrders, retype, show } from '../../test/render.js'
import { openShop, shop } from '../../test/shop.js'
import { fieldsOn } from './field-registry.js'

const hook = (use, initialProps = undefined) => renderHook(use, { wrapper: StrictMode, initialProps })

describe('useBindingSource', () => {
  test('is one source, which follows its arguments and leaves alone what they do not change', () => {
    const ds = openShop()
    const { result, rerender } = hook(({ member, ...options }) => useBindingSource(ds, member, options), {
      member: 'Orders',
      sort: 'ShipName',
    })
    const source = result.current
    expect(source.current.ShipName).toBe('East')
    source.setSort('OrderID')
    rerender({ member: 'Orders', sort: 'ShipName', filter: 'OrderID < 3', allowNew: false })
    expect([source.sort, source.count, source.allowNew]).toEqual(['OrderID', 2, false])
    rerender({ member: 'Products', sort: 'Name DESC' })
    expect([source.at(0).Name, source.count, source.allowNew]).toEqual(['Tea', 3, true])
    expect(result.current).toBe(source)
  })

  test('waits with a filter that would strand a refused edit', async () => {
    const ds = openShop()
    function Orders({ filter }) {
      const orders = useBindingSource(ds, 'Orders', { filter })
      return (
        <>
          <BindingNavigator source={orders} />
          <TextBox source={orders} field="ShipName" />
        </>
      )
    }
    const { user, rerender, errors } = show(<Orders />)
    await retype(user, 'ShipName')
    rerender(<Orders filter="OrderID = 3" />)
    expect(field('ShipName')).toHaveAccessibleDescription('ShipName is required')
    await user.keyboard('{Escape}')
    expect(field('ShipName')).toHaveValue('North')
    await user.click(button('Cancel'))
    expect([field('ShipName').value, errors]).toEqual(['East', []])
  })

  test('reports a bad filter once, and a list that fails to arrive', async () => {
    const ds = openShop()
    const failing = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error('Cut off')) }) }
    function Lists({ filter }) {
      useBindingSource(ds, 'Orders', { filter })
      useBindingSource(failing)
      return null
    }
    const { rerender, errors } = show(<Lists />)
    await vi.waitFor(() => expect(errors).toMatchObject([{ message: 'Cut off' }]))
    rerender(<Lists filter="Nope = 1" />)
    rerender(<Lists filter="Nope = 1" />)
    expect(errors.slice(1)).toMatchObject([{ message: expect.stringContaining('Nope') }])
  })

  test('settles with an array and a filter that each render makes anew', () => {
    const items = [{ n: 1 }, { n: 2 }, { n: 3 }]
    const { result } = hook(() => {
      const source = useBindingSource(items.slice(1), undefined, { filter: (row) => row.n > 2 })
      return [useSourceState(source).count, useRows(source)]
    })
    expect(result.current).toEqual([1, [{ n: 3 }]])
  })

  test('settles with an array literal, and then keeps its position', () => {
    const { result, rerender } = hook(() => {
      const source = useBindingSource([{ n: 1 }, { n: 2 }])
      return { source, ...useSourceState(source) }
    })
    rerender()
    act(() => void result.current.source.moveNext())
    expect(result.current.position).toBe(1)
  })

  test('edits the objects that it was given last, although they equal the earlier ones', async () => {
    const lists = [1, 2, 3].map(() => [{ n: 1 }])
    const { result, rerender } = hook((list) => useBindingSource(list), lists[0])
    for (const list of lists) await act(async () => rerender(list))
    result.current.current.set('n', 5)
    expect(lists.flat().map(({ n }) => n)).toEqual([1, 1, 5])
  })
})

test('typing renders that field and what depends on it, and nothing else', async () => {
  const ds = openShop()
  const adapter = fakeAdapter(ds)
  const renders = []
  const counted = (id, element) => (
    <Profiler id={id} onRender={() => renders.push(id)}>
      {element}
    </Profiler>
  )
  function Screen() {
    const orders = useBindingSource(ds, 'Orders')
    const lines = useBindingSource(orders, 'OrderLines')
    renders.push('owner')
    return (
      <>
        {counted('navigator', <BindingNavigator source={orders} adapter={adapter} />)}
        {counted('form', <DataForm source={orders} fields={['ShipName', 'CustomerID', 'OrderDate']} />)}
        {counted('product', <ComboBox source={lines} field="ProductID" dataSource={ds.tables.Products} />)}
        {counted('price', <NumberBox source={lines} field="UnitPrice" />)}
        {counted('quantity', <NumberBox source={lines} field="Quantity" updateMode="onChange" />)}
        {counted('total', <Label source={orders} field="Total" />)}
      </>
    )
  }
  const { user } = show(<Screen />)
  const rendersOf = async (keys) => {
    renders.length = 0
    await user.keyboard(keys)
    return renders.toSorted()
  }
  await user.click(field('UnitPrice'))
  expect(await rendersOf('{Home}1')).toEqual(['navigator', 'price'])
  expect(await rendersOf('23')).toEqual(['price', 'price'])
  await user.click(field('Quantity'))
  expect(await rendersOf('0')).toEqual(['quantity', 'total'])
})

test('a server-rendered screen hydrates, and leaves nothing behind when it goes', async () => {
  function Screen({ ds }) {
    const orders = useBindingSource(ds, 'Customers.CustomerOrders')
    const lines = useBindingSource(orders, 'OrderLines')
    return (
      <StrictMode>
        <BindingNavigator source={orders} />
        <DataForm source={lines} />
        <p>
          {[
            useAggregate(lines, 'Sum(Quantity)'),
            useRows(ds.tables.Orders).length,
            usePendingChanges(ds),
          ].join()}
        </p>
      </StrictMode>
    )
  }
  const attached = (ds) =>
    Object.values(ds.tables).reduce(
      (sum, { core }) =>
        sum + sourcesOn(core).length + fieldsOn(core).length + Number(!core.subscribers.isEmpty),
      Number(!ds.core.subscribers.isEmpty),
    )
  const [onServer, inBrowser] = [openShop(), openShop()]
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(<Screen ds={onServer} />)
  expect([field('ProductID').value, container.querySelector('p').textContent, attached(onServer)]).toEqual([
    'Tea',
    '3,3,0',
    0,
  ])
  const onRecoverableError = vi.fn()
  const root = await act(() => hydrateRoot(container, <Screen ds={inBrowser} />, { onRecoverableError }))
  act(() => button('Next').click())
  expect(field('Quantity')).toHaveValue('10')
  expect(attached(inBrowser)).toBeGreaterThan(0)
  act(() => root.unmount())
  container.remove()
  expect([attached(inBrowser), onRecoverableError.mock.calls]).toEqual([0, []])
})

test('useBindingContext shares a position, also across a portal, and needs a provider', async () => {
  const ds = openShop()
  const Mover = () => <BindingNavigator source={useBindingContext(ds, 'Customers')} />
  const Name = () =>
    createPortal(
      <Label source={useBindingContext(ds, 'Customers.CustomerOrders')} field="ShipName" />,
      document.body,
    )
  await show(
    <>
      <Mover />
      <Name />
    </>,
  ).user.click(button('Next'))
  expect(field('ShipName')).toHaveTextContent('East')
  expect(() => renderToString(<Mover />)).toThrow('RowbindProvider')
})

test('useField binds any prop of any control', async () => {
  const { lines } = openOrders()
  function Stepper() {
    const { value, setValue, error, register } = useField(lines, 'Quantity')
    return (
      <button ref={register} title={error} onClick={() => setValue(value - 1)}>
        {value}
      </button>
    )
  }
  const { user } = show(<Stepper />)
  await user.dblClick(screen.getByText('2'))
  expect(screen.getByText('0')).toHaveAttribute('title', 'Order at least one')
})

test('a listener that throws reaches onError, and the typing goes on', async () => {
  const { orders } = openOrders()
  const { user, errors } = show(<TextBox source={orders} field="ShipName" />)
  orders.on('bindingComplete', () => expect.fail('A fault in the application'))
  await retype(user, 'Ship name', 'West{Enter}s')
  expect(errors).toMatchObject([{ message: 'A fault in the application' }])
  expect(field('Ship name')).toHaveValue('Wests')
})

test('rows are snapshots, replaced only when their values differ', () => {
  const { ds, orders, order } = openOrders()
  const view = new DataView(ds.tables.Orders)
  const { result, rerender } = hook(() => ({ current: useCurrentRow(orders), rows: useRows(view) }))
  const before = result.current
  act(() => ds.tables.Products.find(1).set('Name', 'Chai'))
  rerender()
  expect(result.current.rows).toBe(before.rows)
  expect(result.current.current).toBe(before.current)
  act(() => order.set('ShipName', 'West'))
  expect([before.current.ShipName, result.current.current.ShipName, result.current.rows[0].ShipName]).toEqual(
    ['North', 'West', 'West'],
  )
  expect(result.current.rows[1]).toBe(before.rows[1])
  act(() => void (view.sort = 'ShipName'))
  expect(result.current.rows.map((row) => row.ShipName)).toEqual(['East', 'South', 'West'])
})

test('an aggregate follows edits and the master, and is not worked out again for anything else', () => {
  const { ds, orders, lines, order } = openOrders()
  const { result } = hook(() => useAggregate(lines, 'Sum(LineTotal)'))
  act(() => ds.tables.Lines.find(1, 1).set('Quantity', 4))
  expect(result.current).toBe('28')
  const compute = vi.spyOn(lines.view, 'compute')
  act(() => order.set('Freight', 1))
  expect(compute).not.toHaveBeenCalled()
  act(() => void orders.moveNext())
  expect(result.current).toBe('30')
})

test('useDataSet gives one data set', () => {
  const { result, rerender } = hook(() =>
    useDataSet(shop, (ds) => ds.tables.Products.load([{ ProductID: 1 }])),
  )
  const ds = result.current
  rerender()
  expect(result.current).toBe(ds)
  expect(ds.tables.Products.rows.count).toBe(1)
})

test('the leave guard warns only with unsaved changes, typed text included', async () => {
  const { ds, orders } = openOrders()
  const warns = () => !window.dispatchEvent(new Event('beforeunload', { cancelable: true }))
  const confirm = vi.spyOn(window, 'confirm').mockReturnValue(false)
  const { result, unmount } = hook(() => useLeaveGuard(ds))
  const { user } = show(<TextBox source={orders} field="ShipName" />)
  expect([warns(), result.current()]).toEqual([false, true])
  await user.type(field('Ship name'), 'x')
  expect([warns(), result.current()]).toEqual([true, false])
  expect(confirm).toHaveBeenCalledOnce()
  unmount()
  expect(warns()).toBe(false)
})

test("useFormatValue takes the provider's settings, unless it is given others", () => {
  const wrapper = ({ children }) => (
    <RowbindProvider locale="de-DE" currency="USD" strings={{ trueText: 'Ja' }} children={children} />
  )
  const format = renderHook(useFormatValue, { wrapper }).result.current
  expect(format('1234.5', { type: 'decimal', format: 'C' })).toBe('1.234,50\u00a0$')
  expect(format('1234.5', { type: 'decimal', format: 'C', locale: 'en-US' })).toBe('$1,234.50')
  expect(format(true, { type: 'boolean' })).toBe('Ja')
})
