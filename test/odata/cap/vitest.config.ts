import { defineConfig } from 'vitest/config'
import base from '../../../vite.config.js'

export default defineConfig({
  ...base,
  test: { ...base.test, projects: undefined, include: ['test/odata/cap/*.check.ts'] },
})
