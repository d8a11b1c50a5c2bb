// Provider and hooks
export { RowbindProvider } from '../react/provider.js'
export { useErrorReporter } from '../react/settings.js'
export { useBindingContext, useBindingSource } from '../react/use-binding-source.js'
export { useDataSet, useLeaveGuard, usePendingChanges } from '../react/use-data-set.js'
export { useAggregate, useRows } from '../react/use-rows.js'
export { useDrafts } from '../react/use-drafts.js'
export { useField } from '../react/use-field.js'
export { useFormatValue } from '../react/use-format-value.js'
export { useLiveUpdates } from '../react/use-live-updates.js'
export { useCurrentRow, useSourceState } from '../react/use-source-state.js'
export type { RowbindProviderProps } from '../react/provider.js'
export type { Strings } from '../react/strings.js'
export type { Field, FieldOptions } from '../react/use-field.js'

// Controls
export { CheckBox, type CheckBoxProps } from './inputs/check-box.js'
export { DateBox, type DateBoxProps } from './inputs/date-box.js'
export { Label, type LabelProps } from './inputs/label.js'
export { NumberBox, type NumberBoxProps } from './inputs/number-box.js'
export { TextBox, type TextBoxProps } from './inputs/text-box.js'
export { CheckedListBox, type CheckedListBoxProps } from './lists/checked-list-box.js'
export { ComboBox, type ComboBoxProps } from './lists/combo-box.js'
export { ListBox, type ListBoxProps } from './lists/list-box.js'
export { RadioGroup, type RadioGroupProps } from './lists/radio-group.js'
export { BindingNavigator, type BindingNavigatorProps } from './forms/binding-navigator.js'
export { DataForm, type DataFormProps } from './forms/data-form.js'
export { EditDialog, type EditDialogProps } from './forms/edit-dialog.js'
export { ErrorSummary, type ErrorSummaryProps } from './forms/error-summary.js'

// Undo and redo
export { type Undo, useUndo } from './history/use-undo.js'

// Tools
export { ConflictDialog, type ConflictDialogProps } from './conflicts/conflict-dialog.js'
export { DraftNotice, type DraftNoticeProps } from './drafts/draft-notice.js'
export { DataSetInspector, type DataSetInspectorProps } from './inspector/data-set-inspector.js'

// Grid
export { DataGrid, type DataGridProps } from './grid/data-grid.js'
export type { GridLayout } from './grid/columns/saved-layout.js'
export type {
  GridCell,
  GridColumnStyle,
  GridCommand,
  GridEditorProps,
  GridTableStyle,
} from './grid/grid-styles.js'
