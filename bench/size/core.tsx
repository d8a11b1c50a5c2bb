import { BindingSource, DataSet, DataView } from 'rowbind'

Object.assign(window, { BindingSource, DataSet, DataView })
