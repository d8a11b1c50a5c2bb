// Provider and hooks
export { RowbindProvider } from '../react/provider.js'
export { useErrorReporter } from '../react/settings.js'
export { useBindingContext, useBindingSource } from '../react/use-binding-source.js'
export { useField } from '../react/use-field.js'
export { useCurrentRow, useSourceState } from '../react/use-source-state.js'
export type { RowbindProviderProps } from '../react/provider.js'
export type { Strings } from '../react/strings.js'
export type { Field, FieldOptions } from '../react/use-field.js'

// Controls
export { CheckBox, type CheckBoxProps } from './inputs/check-box.js'
export { Label, type LabelProps } from './inputs/label.js'
export { NumberBox, type NumberBoxProps } from './inputs/number-box.js'
export { TextBox, type TextBoxProps } from './inputs/text-box.js'

// Grid
