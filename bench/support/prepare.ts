import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import { build, type InlineConfig } from 'vite'
import { makeLines } from './lines.js'
import { BENCH, CACHE, dataFile, PACKAGE, ROOT } from './paths.js'

export async function buildPackage(): Promise<void> {
  const outDir = join(PACKAGE, 'dist')
  await build({ root: ROOT, logLevel: 'error', build: { outDir, emptyOutDir: true } })
  copyFileSync(join(ROOT, 'package.json'), join(PACKAGE, 'package.json'))
  // These stand in for the declarations, which take long to build, so that `tsc -p bench` can check the benchmark.
  writeFileSync(join(outDir, 'index.d.ts'), "export * from '../../../../src/index.js'\n")
  writeFileSync(join(outDir, 'server/index.d.ts'), "export * from '../../../../../src/server/index.js'\n")
  writeFileSync(
    join(outDir, 'components/index.d.ts'),
    "export * from '../../../../../src/components/index.js'\n",
  )
}

/** Every contender parses the same JSON, so its strings and numbers are as they would come from a server. */
export function writeData(size: number): void {
  mkdirSync(CACHE, { recursive: true })
  for (const distinct of [false, true])
    writeFileSync(dataFile(size, distinct), JSON.stringify(makeLines(size, distinct)))
}

/** A production build, as an application would make it. */
export function applicationBuild(options: InlineConfig['build']): InlineConfig {
  return {
    configFile: false,
    root: BENCH,
    logLevel: 'error',
    plugins: [react()],
    resolve: { dedupe: ['react', 'react-dom'] },
    build: { reportCompressedSize: false, ...options },
  }
}
