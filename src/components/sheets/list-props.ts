import type { BindingSource } from '../../binding/contract.js'
import type { Shape } from '../../data/contract.js'
import type { EitherColumn } from '../grid/grid-styles.js'

/** The list that the export button and the import dialog work on. */
export interface ListProps<T extends Shape> {
  /** A `DataGrid` that shows this source lends its columns, with their captions, formats and lookups. */
  dataSource: BindingSource<T>
  /** Replaces the grid's columns. With neither, they come from the schema. */
  columns?: NoInfer<readonly EitherColumn<T>[]>
}
