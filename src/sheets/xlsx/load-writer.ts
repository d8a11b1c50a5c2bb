/** Loaded on demand, so that a page which exports only CSV does without it. */
export function loadWorkbookWriter(): Promise<typeof import('./write-workbook.js')> {
  return import('./write-workbook.js')
}
