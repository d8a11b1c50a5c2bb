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

/** Gzip kilobytes of JS and CSS, with any chunks that are fetched only when needed. */
async function weigh(name: string): Promise<{ all: number; modules: string[] }> {
  const rolldownOptions = { input: join(BENCH, 'size', `${name}.tsx`) }
  const { output } = (await build(
    applicationBuild({ write: false, rolldownOptions }),
  )) as Rolldown.RolldownOutput
  const modules = output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
  return { all: kilobytes(output), modules }
}

export async function measureSizes(): Promise<{ ours: Samples; peer: Samples }> {
  const react = (await weigh('react')).all
  const [core, grid, textBox, peer] = [
    await weigh('core'),
    await weigh('grid'),
    await weigh('text-box'),
    await weigh('ag-grid'),
  ]
  const stray = textBox.modules.find((id) => /components[\\/]grid[\\/].*\.js$|@tanstack/.test(id))
  if (stray) throw new Error(`A page with only a TextBox carries ${stray}.`)
  return {
    ours: {
      gridSize: { value: grid.all - react },
      coreSize: { value: core.all },
      textBoxSize: { value: textBox.all - react },
    },
    peer: { gridSize: { value: peer.all - react } },
  }
}
