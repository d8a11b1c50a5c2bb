import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, type Rolldown } from 'vite'
import { BENCH } from '../support/paths.js'
import { applicationBuild } from '../support/prepare.js'
import type { Samples } from '../support/sample.js'

type Output = Rolldown.RolldownOutput['output']

const kilobytes = (files: readonly Output[number][]): number =>
  files.reduce((sum, file) => sum + gzipSync(file.type === 'chunk' ? file.code : file.source).length, 0) /
  1000

/** The entry and all that it imports outright, which a page fetches before it draws anything, and the style sheet. */
function loadedFirst(output: Output): Output[number][] {
  const chunks = output.filter((file) => file.type === 'chunk')
  const needed = new Set(chunks.filter(({ isEntry }) => isEntry))
  for (const { imports } of needed)
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) needed.add(chunk)
  return [...needed, ...output.filter(({ type }) => type === 'asset')]
}

/** Gzip kilobytes of JS and CSS. `all` has the chunks that are fetched on first use too. */
async function weigh(name: string): Promise<{ first: number; all: number; modules: string[] }> {
  const rolldownOptions = { input: join(BENCH, 'size', `${name}.tsx`) }
  const { output } = (await build(
    applicationBuild({ write: false, rolldownOptions }),
  )) as Rolldown.RolldownOutput
  const modules = output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
  return { first: kilobytes(loadedFirst(output)), all: kilobytes(output), modules }
}

function refuseStray(page: string, modules: readonly string[], unneeded: RegExp): void {
  const stray = modules.find((id) => unneeded.test(id.replaceAll('\\', '/')))
  if (stray) throw new Error(`A page with only ${page} carries ${stray}.`)
}

export async function measureSizes(): Promise<{ ours: Samples; peer: Samples }> {
  const react = (await weigh('react')).all
  const [tableView, core, grid, textBox, peer] = [
    await weigh('table-view'),
    await weigh('core'),
    await weigh('grid'),
    await weigh('text-box'),
    await weigh('ag-grid'),
  ]
  refuseStray(
    'a table and a view',
    tableView.modules,
    /dist\/(binding|adapters|data\/reconcile|values\/format)\//,
  )
  refuseStray('a TextBox', textBox.modules, /components\/grid\/.*\.js$|@tanstack|tool-strings/)
  refuseStray('a DataGrid', grid.modules, /dist\/adapters\/|inputs\/mask|tool-strings/)
  return {
    ours: {
      gridFirstSize: { value: grid.first - react },
      gridSize: { value: grid.all - react },
      textBoxSize: { value: textBox.all - react },
      coreSize: { value: core.all },
      tableViewSize: { value: tableView.all },
    },
    peer: { gridFirstSize: { value: peer.first - react }, gridSize: { value: peer.all - react } },
  }
}
