import { Binding, BindingSource } from 'rowbind'
import { expect, test, vi } from 'vitest'
import { openShop, thrownBy } from '../../test/shop.js'

function bind(field, options) {
  const ds = openShop()
  const orders = new BindingSource(ds, 'Orders')
  return { ds, orders, row: orders.current.row, binding: new Binding(orders, field, options) }
}

test('text is written on blur, and then formatted', () => {
  const { row, orders, binding } = bind('Freight', { format: 'C' })
  const completed = vi.fn()
  orders.on('bindingComplete', completed)
  binding.setText('1234.5')
  expect([row.Freight, new Binding(orders, 'Freight').text]).toEqual(['1.005', '1.005'])
  binding.blur()
  expect([row.Freight, row.rowState, binding.text]).toEqual(['1234.5', 'unchanged', '$1,234.50'])
  expect(completed.mock.calls).toEqual([[{ column: 'Freight' }]])
})

test('endEdit takes the text, also of a control that has gone', () => {
  const { row, orders, binding } = bind('ShipName')
  binding.setText('Typed')
  binding.dispose()
  expect(new Binding(orders, 'ShipName').text).toBe('Typed')
  orders.endEdit()
  expect([row.ShipName, row.rowState]).toEqual(['Typed', 'modified'])
})

test.each(['onBlur', 'onChange'])('text that ends as it began writes nothing (%s)', (updateMode) => {
  const { ds, row, orders, binding } = bind('Freight', { format: 'C', updateMode })
  binding.setText('$1.019')
  binding.setText('$1.01')
  orders.endEdit()
  expect([row.Freight, ds.hasChanges()]).toEqual(['1.005', false])
})

test('the focus shows the digits that the format hides, and only then changes the text', () => {
  const { orders, binding } = bind('Freight', { format: 'C' })
  binding.focus()
  expect(binding.text).toBe('1.005')
  orders.moveNext()
  expect(binding.text).toBe('$20.00')
})

test('bad text stays with its message and blocks the commit, until it is mended or reverted', () => {
  const { orders, binding } = bind('Freight', { locale: 'de-DE', updateMode: 'onChange' })
  binding.setText('1')
  binding.setText('1.5')
  expect(binding.error).toBeUndefined()
  binding.blur()
  expect([binding.text, binding.error.code]).toEqual(['1.5', 'Format'])
  expect(thrownBy(() => orders.moveNext()).column).toBe('Freight')
  binding.revert()
  expect([binding.text, binding.error, orders.moveNext()]).toEqual(['1,005', undefined, true])
})

test('a value that breaks a rule gets its message on blur', () => {
  const { binding } = bind('ShipName')
  binding.setText('')
  binding.blur()
  expect(binding.getState()).toMatchObject({
    value: null,
    required: true,
    maxLength: 40,
    error: { code: 'NoNullAllowed' },
  })
  binding.setText('A')
  expect(binding.error).toBeUndefined()
})

test('in the mode never, only writeValue writes', () => {
  const { row, orders, binding } = bind('ShipName', { updateMode: 'never' })
  binding.setText('Held')
  binding.blur()
  orders.endEdit()
  expect([row.ShipName, binding.text]).toEqual(['North', 'Held'])
  binding.writeValue()
  expect(row.ShipName).toBe('Held')
})

test('format and parse hooks and null text', () => {
  const parse = (text) => {
    if (!text.endsWith(' kg')) throw new Error('Give it in kg')
    return text.slice(0, -3)
  }
  const { row, binding } = bind('Freight', { format: (value) => `${value} kg`, parse, nullText: 'none' })
  const enter = (text) => (
    binding.setText(text),
    binding.blur(),
    [row.Freight, binding.text, binding.error?.message]
  )
  expect(enter('2.50 kg')).toEqual(['2.5', '2.5 kg', undefined])
  expect(enter('3')).toEqual(['2.5', '3', 'Give it in kg'])
  expect(enter('none')).toEqual([null, 'none', undefined])
})

test("an error set on the row shows, until that field's value changes", () => {
  const { row, binding } = bind('ShipName')
  row.setColumnError('ShipName', 'Unknown to the carrier')
  expect(binding.error.message).toBe('Unknown to the carrier')
  binding.setValue('Known')
  expect(binding.error).toBeUndefined()
})

test('a subscriber hears only of its own field', () => {
  const { orders, binding } = bind('ShipName')
  const heard = vi.fn()
  binding.subscribe(heard)
  new Binding(orders, 'Freight').setValue(3)
  orders.endEdit()
  expect(heard).not.toHaveBeenCalled()
  orders.moveNext()
  expect(heard).toHaveBeenCalledOnce()
})

test('in explicit mode a field is read-only outside beginEdit and endEdit', () => {
  const { orders, binding } = bind('ShipName')
  orders.explicitEdit = true
  const after = (action) => (orders[action](), binding.getState().readOnly)
  expect(['moveNext', 'beginEdit', 'endEdit', 'addNew', 'cancelEdit'].map(after)).toEqual([
    true,
    false,
    true,
    false,
    true,
  ])
})

test('a misspelt field is refused at once', () => {
  expect(() => bind('ShipNam')).toThrow("Did you mean 'ShipName'?")
})
