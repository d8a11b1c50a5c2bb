import { useState } from 'react'
import { BindingNavigator, DataGrid, useBoundTable } from 'rowbind/react'
import { ExportButton } from 'rowbind/react/sheets'
import { useStaff } from './staff.js'

export default { title: 'Grid/Rows' }

/** Insert adds a child, Alt+Shift and an arrow moves a row, and a row's header drags it. */
export function Tree() {
  const { staff, history } = useStaff()
  return (
    <div className="stack">
      <BindingNavigator source={staff} history={history}>
        <ExportButton dataSource={staff} />
      </BindingNavigator>
      <DataGrid
        dataSource={staff}
        caption="Staff"
        tree="Reports"
        reorderBy="Position"
        quickSearch
        columns={[
          { mappingName: 'Name', flex: 1 },
          { mappingName: 'Team' },
          { mappingName: 'BossID', lookup: { dataSource: staff.table } },
          { mappingName: 'Pay', format: 'C0', total: 'sum' },
        ]}
      />
    </div>
  )
}

/** Drag a row by its header, or press Alt+Shift with Up or Down. Each move is one undo step. */
export function Reordering() {
  const { staff, history } = useStaff()
  return (
    <div className="stack">
      <BindingNavigator source={staff} history={history} />
      <DataGrid
        dataSource={staff}
        caption="Speakers"
        reorderBy="Position"
        columns={[
          { mappingName: 'Position', readOnly: true },
          { mappingName: 'Name', flex: 1 },
          { mappingName: 'Team' },
        ]}
      />
    </div>
  )
}

const STAR = (
  <svg className="rb-icon" viewBox="0 0 16 16">
    <path d="m8 2 1.8 3.9 4.2.5-3.1 2.9.8 4.2L8 11.4 4.3 13.5l.8-4.2L2 6.4l4.2-.5z" />
  </svg>
)

/** Ticks stay with their rows through a sort and a search. A command acts on the ticked rows that are in the list. */
export function CheckBoxes() {
  const { staff } = useStaff()
  const [names, setNames] = useState<string[]>([])
  return (
    <div className="stack">
      <DataGrid
        dataSource={staff}
        caption="Staff"
        quickSearch
        selection="checkbox"
        onSelectionChange={(rows) => setNames(rows.map((row) => row.Name))}
        columns={[
          { mappingName: 'Name', flex: 1 },
          { mappingName: 'Team' },
          { mappingName: 'Pay', format: 'C0' },
        ]}
        commands={[
          {
            label: 'Move to Research',
            icon: STAR,
            shortcut: 'Ctrl+Shift+M',
            run: ({ rows }) => rows.forEach((row) => row.set('Team', 'Research')),
          },
        ]}
      />
      <output>Selected: {names.join(', ') || 'nobody'}</output>
    </div>
  )
}

const COLUMNS = [
  { accessorKey: 'Name', header: 'Name' },
  { accessorKey: 'Team', header: 'Team' },
  { accessorKey: 'Pay', header: 'Pay' },
]

/** `useBoundTable` gives a TanStack Table, whose sort, filters and selected row are the source's. */
export function YourOwnTable() {
  const { staff } = useStaff()
  const table = useBoundTable(staff, { columns: COLUMNS })
  const team = table.getColumn('Team')!
  return (
    <div className="stack">
      <BindingNavigator source={staff} buttons={['previous', 'position', 'next']}>
        <span className="rb-box">
          <input
            className="rb-input"
            aria-label="Team"
            placeholder="Team"
            value={String(team.getFilterValue() ?? '')}
            onChange={({ target }) => team.setFilterValue(target.value)}
          />
        </span>
      </BindingNavigator>
      <table className="rb-table">
        <thead>
          <tr>
            {table.getFlatHeaders().map((header) => (
              <th key={header.id}>
                <button className="rb-link" onClick={header.column.getToggleSortingHandler()}>
                  <table.FlexRender header={header} />
                </button>
                {{ asc: ' ↑', desc: ' ↓', none: '' }[header.column.getIsSorted() || 'none']}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.getRowModel().rows.map((row) => (
            <tr
              key={row.id}
              aria-current={row.getIsSelected()}
              style={{ fontWeight: row.getIsSelected() ? 700 : undefined }}
              onClick={() => row.toggleSelected(true)}
            >
              {row.getVisibleCells().map((cell) => (
                <td key={cell.id}>
                  <table.FlexRender cell={cell} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
