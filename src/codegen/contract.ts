// What the layers above may use of codegen/.
export { Names, quote } from './code.js'
export { screenColumns, screenOverrides } from './field-code.js'
export { detailTitle, type ScreenPlan, titleOf } from './form-code.js'
export { formModule, moduleCode, schemaModule, screenModule } from './module-code.js'
export type { Bound, CodedRules } from './rule-code.js'
export type { Routine } from './routine-code.js'
