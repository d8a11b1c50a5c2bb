// @vitest-environment jsdom
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'

// The guide's listing is a test file, so importing it runs it here.
const listing = /```tsx\n(.*?)```/s.exec(readFileSync('docs/testing.md', 'utf8'))![1]!
const file = resolve('test/docs/guide.generated.tsx')
writeFileSync(file, listing)
try {
  await import(/* @vite-ignore */ file)
} finally {
  rmSync(file)
}
