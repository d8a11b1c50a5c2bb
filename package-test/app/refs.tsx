import { createRoot } from 'react-dom/client'
import { BindingSource } from 'rowbind'
import {
  BindingNavigator,
  CheckBox,
  ComboBox,
  DataForm,
  DataGrid,
  EditDialog,
  ListBox,
  TextBox,
} from 'rowbind/react'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'

const source = new BindingSource([{ Name: 'Tea', Sold: true }])
const name = { source, field: 'Name' } as const
const mark = (text: string) => (element: Element | null) => element?.setAttribute('data-ref', text)

createRoot(document.getElementById('root')!).render(
  <>
    <BindingNavigator source={source} ref={mark('navigator')} />
    <TextBox {...name} ref={mark('text')} />
    <CheckBox source={source} field="Sold" ref={mark('check')} />
    <ComboBox {...name} dataSource={['Tea']} ref={mark('combo')} />
    <ListBox {...name} dataSource={['Tea']} ref={mark('list')} />
    <DataForm source={source} ref={mark('form')} />
    <DataGrid dataSource={source} aria-label="Rows" ref={mark('grid')} />
    <ExportButton dataSource={source} ref={mark('export')} />
    <EditDialog source={source} open onClose={() => {}} ref={mark('edit')} />
    <ImportDialog dataSource={source} open onClose={() => {}} ref={mark('import')} />
  </>,
)
