import { availableParallelism } from 'node:os'
import { basename } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'vitest/config'
import { commandEntry, entryPoints, packageAliases } from './scripts/entry-points.js'

const TESTS = '{src,test,demo,conformance}/**/*.test.ts'
/** These need a document, or load modules in a way of their own. */
const ISOLATED = [`${TESTS}x`, 'test/docs/testing-guide.test.ts', 'src/server/database/open-database.test.ts']

export default defineConfig({
  plugins: [react()],
  resolve: { alias: packageAliases },
  build: {
    target: 'es2023',
    minify: false,
    cssCodeSplit: true,
    lib: { entry: [...Object.values(entryPoints), commandEntry], formats: ['es'] },
    rolldownOptions: {
      external: (id) => !/^[./\0]|^[A-Za-z]:/.test(id),
      // One file for each module keeps 'use client' and lets a bundler leave out what a page does not use.
      output: {
        preserveModules: true,
        preserveModulesRoot: 'src',
        entryFileNames: '[name].js',
        assetFileNames: ({ names }) => basename(names[0]!),
      },
    },
  },
  test: {
    // Importing the library anew for each file takes a quarter of the time, so most files share their modules.
    projects: [
      { extends: true, test: { name: 'shared', include: [TESTS], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
    // By default Vitest leaves a core idle, which on two cores is half of them.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})
