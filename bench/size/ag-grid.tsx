import { AgGridReact } from 'ag-grid-react'
import { createRoot } from 'react-dom/client'
import { agModules } from '../support/ag-modules.js'

createRoot(document.body).render(<AgGridReact modules={agModules} rowData={[]} />)
