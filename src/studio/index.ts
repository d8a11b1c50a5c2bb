export { DataExplorer, type DataExplorerProps } from './explorer/data-explorer.js'
export { SchemaDesigner, type SchemaDesignerProps } from './designer/schema-designer.js'
