import { type ReactElement, useEffect } from 'react'
import { DataGrid, useBindingSource } from 'rowbind/react'
import { dataSet, Employees, fullName, loadEmployeeSales } from './data.js'
import { t } from './language.js'
import { useCommitOnLeave } from './shell/router.js'
import { Toolbar } from './shell/toolbar.js'

export function EmployeesScreen(): ReactElement {
  const employees = useBindingSource(dataSet, 'Employees', { sort: 'LastName' })
  useCommitOnLeave(employees)
  useEffect(loadEmployeeSales, [])

  return (
    <>
      <header className="heading">
        <h1>{t('Employees')}</h1>
      </header>
      <Toolbar source={employees} />
      <div className="products">
        <DataGrid
          dataSource={employees}
          caption={t('Who reports to whom')}
          height="100%"
          quickSearch
          tree="Reports"
          columns={[
            { mappingName: 'LastName', headerText: t('Last name'), width: 200, flex: 1 },
            { mappingName: 'FirstName', headerText: t('First name'), width: 120, flex: 1 },
            { mappingName: 'Title', flex: 1, filterType: 'values' },
            {
              mappingName: 'ReportsTo',
              headerText: t('Reports to'),
              flex: 1,
              lookup: { dataSource: Employees, displayMember: fullName },
            },
            { mappingName: 'HireDate', headerText: t('Hired'), format: 'd', width: 120 },
            { mappingName: 'Sales', format: 'C0', total: 'sum' },
          ]}
        />
      </div>
    </>
  )
}
