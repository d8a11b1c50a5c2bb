import { DataSet, DataView } from 'rowbind'

Object.assign(window, { DataSet, DataView })
