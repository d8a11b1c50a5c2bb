import { SchemaDesigner } from 'rowbind/studio'
import 'rowbind/studio.css'
import { useStock } from '../entry/stock.js'

export default { title: 'Studio/SchemaDesigner', component: SchemaDesigner }

/** Drag a table by its head, or one column to another to make a relation. */
export function Basic() {
  return <SchemaDesigner schema={useStock().ds} style={{ height: 640 }} />
}

export const Empty = () => <SchemaDesigner style={{ height: 480 }} />
