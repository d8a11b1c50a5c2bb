import { createRoot } from 'react-dom/client'
import { BindingSource, DataSet } from 'rowbind'
import { TextBox } from 'rowbind/react'
import 'rowbind/styles.css'
import { linesAlone } from '../support/schema.js'

const lines = new BindingSource(new DataSet(linesAlone), 'Lines')
createRoot(document.body).render(<TextBox source={lines} field="Product" label="Product" />)
