import { fileURLToPath } from 'node:url'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'vitest/config'

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url))

const entries: Record<string, string> = {
  rowbind: source('index.ts'),
  'rowbind/react': source('components/index.ts'),
  'rowbind/server': source('server/index.ts'),
  'rowbind/styles.css': source('components/styles.css'),
}

/** Lets the demo, the stories and the tests import the package by its public names, with no build. */
export const packageAliases = Object.entries(entries).map(([name, replacement]) => ({
  find: new RegExp(`^${name}$`),
  replacement,
}))

export default defineConfig({
  plugins: [react()],
  resolve: { alias: packageAliases },
  build: {
    target: 'es2023',
    minify: false,
    cssCodeSplit: true,
    lib: { entry: Object.values(entries), formats: ['es'] },
    rolldownOptions: {
      external: (id) => !/^[./\0]|^[A-Za-z]:/.test(id),
      // One file for each module keeps 'use client' and lets a bundler leave out what a page does not use.
      output: {
        preserveModules: true,
        preserveModulesRoot: 'src',
        entryFileNames: '[name].js',
        assetFileNames: 'styles.css',
      },
    },
  },
  test: {
    include: ['{src,demo,conformance}/**/*.test.{ts,tsx}'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})
