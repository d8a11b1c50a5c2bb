import { where } from 'rowbind'
import { BindingNavigator, DataForm, DataGrid } from 'rowbind/react'
import { useStaff } from './staff.js'

export default { title: 'Grid/Columns' }

/** A column with an `id` and no `mappingName` shows no field. An `id` also lets two columns show one field. */
export function Unbound() {
  const { staff, cities } = useStaff()
  return (
    <DataGrid
      dataSource={staff}
      caption="Staff"
      columns={[
        { mappingName: 'Name', flex: 1 },
        { mappingName: 'CityID', headerText: 'City no.' },
        { mappingName: 'CityID', id: 'city', lookup: { dataSource: cities } },
        {
          id: 'raise',
          headerText: '',
          width: 90,
          cell: ({ rowView }) => (
            <button
              className="rb-link"
              tabIndex={-1}
              onClick={() => rowView.set('Pay', Number(rowView.Pay) + 100)}
            >
              Raise
            </button>
          ),
        },
        { mappingName: 'Pay', format: 'C0' },
      ]}
    />
  )
}

/** The cities on offer are those of the row's country, and the pay of someone who has left is read-only. */
export function ByRow() {
  const { staff, cities } = useStaff()
  return (
    <div className="stack">
      <DataGrid
        dataSource={staff}
        caption="Staff"
        columns={[
          { mappingName: 'Name', flex: 1 },
          { mappingName: 'Land' },
          {
            mappingName: 'CityID',
            lookup: { dataSource: cities, filter: ({ row }) => where`Land = ${row.Land}` },
          },
          { mappingName: 'Pay', format: 'C0', readOnly: ({ row }) => row.Left !== null },
          { mappingName: 'Left' },
        ]}
      />
      <DataForm
        source={staff}
        fields={['Land', 'CityID', 'Pay']}
        overrides={{
          CityID: { filter: ({ row }) => where`Land = ${row.Land}` },
          Pay: { format: 'C0', readOnly: ({ row }) => row.Left !== null },
        }}
      />
    </div>
  )
}

export function HeaderGroups() {
  const { staff, cities } = useStaff()
  return (
    <DataGrid
      dataSource={staff}
      caption="Staff"
      headerClassName="staff-header"
      columns={[
        { mappingName: 'Name', flex: 1, pinned: 'start' },
        { mappingName: 'Land', headerGroup: 'Home' },
        { mappingName: 'CityID', headerGroup: 'Home', lookup: { dataSource: cities } },
        { mappingName: 'Pay', headerGroup: 'Contract', format: 'C0', total: 'sum' },
        { mappingName: 'Left', headerGroup: 'Contract' },
      ]}
    />
  )
}

/** The counts are of the rows that the other filters let through. */
export function ValuesFilter({ filterRow }: { filterRow: boolean }) {
  const { staff, cities } = useStaff(40)
  return (
    <DataGrid
      dataSource={staff}
      caption="Staff"
      height={420}
      filterRow={filterRow}
      columns={[
        { mappingName: 'Name', flex: 1 },
        { mappingName: 'Team', filterType: 'values' },
        { mappingName: 'CityID', filterType: 'values', lookup: { dataSource: cities } },
        { mappingName: 'Pay', filterType: 'values', format: 'C0' },
      ]}
    />
  )
}
ValuesFilter.args = { filterRow: false }

/** Each row is as tall as its notes need. */
export function Wrapped() {
  const { staff, history } = useStaff(5000)
  return (
    <div className="stack">
      <BindingNavigator source={staff} history={history} />
      <DataGrid
        dataSource={staff}
        caption="Staff"
        height={480}
        columns={[
          { mappingName: 'Name' },
          { mappingName: 'Notes', wrap: true, width: 320, flex: 1 },
          { mappingName: 'Pay', format: 'C0' },
        ]}
      />
    </div>
  )
}
