// @vitest-environment jsdom
import { rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { readPage } from './pages.js'

// The guide's whole listings are test files, so importing them runs them here.
for (const { language, line, code } of readPage('docs/testing.md').listings) {
  if (!/^\/\/ \S+\.test\./.test(code)) continue
  const file = resolve(`test/docs/guide-${line}.generated.${language}`)
  writeFileSync(file, code)
  try {
    await import(/* @vite-ignore */ file)
  } finally {
    rmSync(file)
  }
}
