// What the layers above may use of react/.
export { errorText, fieldErrorText, rowErrorText, saveIssueText } from './error-text.js'
export {
  fieldShowing,
  fieldsOf,
  fieldsOn,
  focusFault,
  focusFirst,
  type MountedField,
} from './field-registry.js'
export { defaultImportStrings, type ImportStrings } from './import-strings.js'
export {
  characterOf,
  hasCommand,
  isFunctionKey,
  isModifier,
  type KeyPress,
  shortcutOf,
} from './key-presses.js'
export { decimalMarkOf, isDecimalKey, typeDecimalMark } from './number-pad.js'
export { hasOwnEdit } from './own-edit.js'
export {
  drawnScaleOf,
  focusedNear,
  isElement,
  isTextElement,
  listenFirst,
  painted,
  type TextElement,
  typeInto,
  windowOf,
} from './page.js'
export { defaultHistoryStrings } from './history-strings.js'
export { defaultExplorerStrings, type ExplorerStrings } from './explorer-strings.js'
export { defaultPictureStrings } from './picture-strings.js'
export { defaultPivotStrings, type PivotStrings } from './pivot-strings.js'
export { RowbindProvider, type RowbindProviderProps } from './provider.js'
export { type Settings, SettingsContext, useErrorReporter, useSettings } from './settings.js'
export { isSameList } from './source-arguments.js'
export {
  hasVanished,
  lastTextIn,
  strayMessages,
  type StrayReason,
  StrayText,
  whyRowLeft,
} from './stray-text.js'
export type { AllStrings, Strings } from './strings.js'
export { type ToolSettings, useToolSettings } from './tool-settings.js'
export { defaultToolStrings, type ToolStrings } from './tool-strings.js'
export { isComposing, textHandlers } from './text-input.js'
export { useAttempt } from './use-attempt.js'
export { useBindingContext, useBindingSource } from './use-binding-source.js'
export { useDataSet, useLeaveGuard, usePendingChanges } from './use-data-set.js'
export { useDrafts } from './use-drafts.js'
export { type Field, type FieldOptions, useField } from './use-field.js'
export { useFormatValue } from './use-format-value.js'
export { useLiveUpdates } from './use-live-updates.js'
export { useAggregate, useRows } from './use-rows.js'
export { useFromSource, useSelected, watchSource } from './use-selected.js'
export { useCurrentRow, useSourceState } from './use-source-state.js'
export { useStableCallback } from './use-stable-callback.js'
export {
  type BoundTable,
  type BoundTableFeatures,
  type BoundTableOptions,
  useBoundTable,
} from './table/use-bound-table.js'
export { refWithCleanUp, useLayoutEffect, withRef } from './versions.js'
