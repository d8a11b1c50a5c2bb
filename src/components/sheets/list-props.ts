import type { BindingSource } from '../../binding/binding-source.js'
import type { Shape } from '../../data/shape.js'
import type { GridColumnStyle } from '../grid/grid-styles.js'

/** The props that the export button and the import dialog share with a `DataGrid`. Give all three the same. */
export interface ListProps<T extends Shape> {
  dataSource: BindingSource<T>
  /** The grid's columns, for their captions and lookups. Without any, they come from the schema as the grid's do. */
  columns?: NoInfer<readonly GridColumnStyle<T>[]>
}
