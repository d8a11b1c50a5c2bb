import { type ReactElement, type Ref, useState } from 'react'
import {
  ComboBox,
  DataGrid,
  EditDialog,
  Label,
  NumberBox,
  useBindingSource,
  useSourceState,
} from 'rowbind/react'
import { lineColumns, PERCENT } from '../columns.js'
import { Products, type Source } from '../data.js'
import { t } from '../language.js'

export function OrderLines({
  orders,
  ref,
}: {
  orders: Source<'Orders'>
  ref: Ref<HTMLDivElement>
}): ReactElement {
  const lines = useBindingSource(orders, 'OrderLines')
  const hasLine = useSourceState(lines, ({ count }) => count > 0)
  const [editing, setEditing] = useState(false)

  return (
    <section className="card lines">
      <header>
        <h2>{t('Order lines')}</h2>
        <button className="rb-button" disabled={!hasLine} onClick={() => setEditing(true)}>
          {t('Edit line')}
        </button>
      </header>
      <DataGrid
        ref={ref}
        dataSource={lines}
        aria-label={t('Order lines')}
        aria-keyshortcuts="F9"
        height="100%"
        columns={lineColumns}
        deleteButtons
        empty={t('Type a product in the new row')}
        commands={[{ label: t('Edit line'), run: () => setEditing(true), isDefault: true }]}
      />

      <EditDialog source={lines} title={t('Edit line')} open={editing} onClose={() => setEditing(false)}>
        <ComboBox source={lines} field="ProductID" dataSource={Products} displayMember="ProductName" />
        <div className="fields">
          <NumberBox source={lines} field="UnitPrice" format="C" />
          <NumberBox source={lines} field="Quantity" />
          <NumberBox source={lines} field="Discount" format={PERCENT} />
          <Label source={lines} field="LineTotal" format="C" />
          <Label source={orders} field="Total" label={t('Order total')} format="C" />
        </div>
      </EditDialog>
    </section>
  )
}
