// Provider and hooks
export {
  type BoundTable,
  type BoundTableFeatures,
  type BoundTableOptions,
  type Field,
  type FieldOptions,
  RowbindProvider,
  type RowbindProviderProps,
  type Strings,
  useAggregate,
  useBindingContext,
  useBindingSource,
  useBoundTable,
  useCurrentRow,
  useDataSet,
  useDrafts,
  useErrorReporter,
  useField,
  useFormatValue,
  useLeaveGuard,
  useLiveUpdates,
  usePendingChanges,
  useRows,
  useSourceState,
} from '../react/contract.js'

// Controls
export { CheckBox, type CheckBoxProps } from './inputs/check-box.js'
export { DateBox, type DateBoxProps } from './inputs/date-box.js'
export { Label, type LabelProps } from './inputs/label.js'
export { NumberBox, type NumberBoxProps } from './inputs/number-box.js'
export { PictureBox, type PictureBoxProps } from './picture/picture-box.js'
export { TextBox, type TextBoxProps } from './inputs/text-box.js'
export { CheckedListBox, type CheckedListBoxProps } from './lists/checked-list-box.js'
export { ComboBox, type ComboBoxProps } from './lists/combo-box.js'
export { ListBox, type ListBoxProps } from './lists/list-box.js'
export { RadioGroup, type RadioGroupProps } from './lists/radio-group.js'
export { BindingNavigator, type BindingNavigatorProps } from './forms/binding-navigator.js'
export type { NavigatorButton } from './forms/navigator-buttons.js'
export { DataForm, type DataFormProps } from './forms/data-form.js'
export { EditDialog, type EditDialogProps } from './forms/edit-dialog.js'
export { ErrorSummary, type ErrorSummaryProps } from './forms/error-summary.js'

// Undo and redo
export { type Undo, useUndo } from './history/use-undo.js'

// Tools
export { ConflictDialog, type ConflictDialogProps } from './conflicts/conflict-dialog.js'
export { DraftNotice, type DraftNoticeProps } from './drafts/draft-notice.js'
export { RowHistory, type RowHistoryProps } from './status/row-history.js'
export { UnsavedChanges, type UnsavedChangesProps } from './status/unsaved-changes.js'
export { DataSetInspector, type DataSetInspectorProps } from './inspector/data-set-inspector.js'

// Grid
export { DataGrid, type DataGridProps } from './grid/data-grid.js'
export { runningTotal, type RunningTotalOptions } from './running/running-total.js'
export { PivotGrid } from './pivot/pivot-grid.js'
export type { PivotField, PivotGridProps, PivotValue } from './pivot/pivot-types.js'
export type { GridLayout } from './grid/columns/saved-layout.js'
export type {
  GridCell,
  GridColumnStyle,
  GridCommand,
  GridEditorProps,
  GridTableStyle,
  GridUnboundColumn,
} from './grid/grid-styles.js'
