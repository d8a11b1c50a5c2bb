import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { BindingSource, DataSet, UndoHistory } from 'rowbind'
import { DataGrid } from 'rowbind/react'
import { ImportDialog } from 'rowbind/react/sheets'
import { writeCsv, writeXlsx } from 'rowbind/sheets'
import 'rowbind/styles.css'
import { expectEqual, type Samples } from '../support/sample.js'
import { linesAlone } from '../support/schema.js'
import { fetchLines, HEIGHT, painted, pause, root, timeToPaint } from './page.js'

export type ImportJob = 'addCsv' | 'updateCsv' | 'updateXlsx'

/** Every line, with another price. */
async function fileFor(job: ImportJob): Promise<File> {
  const { Lines } = new DataSet(linesAlone).tables
  Lines.load((await fetchLines()).map((line) => ({ ...line, Price: line.Price + 1 })))
  return new File([job === 'updateXlsx' ? await writeXlsx(Lines) : writeCsv(Lines)], 'lines')
}

async function importLines(job: ImportJob): Promise<Samples> {
  const [file, lines] = [await fileFor(job), await fetchLines()]
  const dataSet = new DataSet(linesAlone)
  if (job !== 'addCsv') dataSet.tables.Lines.load(lines)
  const history = new UndoHistory(dataSet)
  const source = new BindingSource(dataSet, 'Lines')
  let imported = 0
  flushSync(() =>
    createRoot(root).render(
      <>
        <DataGrid dataSource={source} aria-label="Lines" height={HEIGHT} />
        <ImportDialog
          dataSource={source}
          defaultMode="update"
          open
          onClose={(result) => (imported = result!.added + result!.updated)}
        />
      </>,
    ),
  )
  await pause(500)
  gc!()
  await painted()

  const dataTransfer = new DataTransfer()
  dataTransfer.items.add(file)
  const button = document.querySelector<HTMLButtonElement>('[role=dialog] [type=submit]')!
  const start = performance.now()
  document.dispatchEvent(new DragEvent('drop', { dataTransfer }))
  let longestFrame = 0
  for (let last = start; button.disabled; last = performance.now()) {
    if (last - start > 180_000) throw new Error('The file was not ready in three minutes.')
    await painted()
    longestFrame = Math.max(longestFrame, performance.now() - last)
  }
  const ready = performance.now() - start
  await pause(500)
  const commit = await timeToPaint(
    () => button.click(),
    () => imported > 0,
  )
  expectEqual(imported, lines.length, 'The imported count')
  history.undo()
  expectEqual(dataSet.hasChanges(), false, 'Having changes after one undo')
  return {
    [`${job}Ready`]: { value: ready },
    [`${job}Frame`]: { value: longestFrame },
    [`${job}Commit`]: { value: commit },
  }
}

const page = { importLines }
export type ImportPage = typeof page
Object.assign(window, page)
