import { createRoot } from 'react-dom/client'
import { DataSet } from 'rowbind'
import { DataGrid } from 'rowbind/react'
import 'rowbind/styles.css'
import { linesAlone } from '../support/schema.js'

createRoot(document.body).render(<DataGrid dataSource={new DataSet(linesAlone)} dataMember="Lines" />)
