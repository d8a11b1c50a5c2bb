export { ExportButton, type ExportButtonProps } from './export-button.js'
export { ImportDialog, type ImportDialogProps } from './import-dialog.js'
export { PivotExportButton, type PivotExportButtonProps } from './pivot-export-button.js'
