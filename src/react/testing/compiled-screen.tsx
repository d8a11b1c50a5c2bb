import {
  BindingNavigator,
  useAggregate,
  useBindingSource,
  useCurrentRow,
  useField,
  usePendingChanges,
  useRows,
  useSourceState,
} from 'rowbind/react'

function Line({ line }) {
  return <li>{line.LineTotal}</li>
}

/** Uses each hook as the docs show it. A test runs it through the React Compiler, and the lint rules check it. */
export function Screen({ ds, sort }) {
  const orders = useBindingSource(ds, 'Orders', { sort })
  const lines = useBindingSource(orders, 'OrderLines')
  const { inputProps, error } = useField(lines, 'Quantity')
  const order = useCurrentRow(orders)
  const position = useSourceState(orders, (state) => state.position)
  const rows = useRows(lines)
  const quantity = useAggregate(lines, 'Sum(Quantity)')
  const unsaved = usePendingChanges(ds)
  return (
    <>
      <BindingNavigator source={orders} />
      <button onClick={() => orders.setSort('ShipName')}>Sort</button>
      <input aria-label="Quantity" title={error} {...inputProps} />
      <ul>
        {rows.map((line) => (
          <Line key={line.ProductID} line={line} />
        ))}
      </ul>
      <p data-testid="facts">{[position, order?.Total, quantity, unsaved].join(' ')}</p>
    </>
  )
}
