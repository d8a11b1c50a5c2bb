import { defineConfig } from 'vitest/config'
import base from '../../vite.config.js'

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    projects: undefined,
    include: ['examples/dotnet-service/*.check.ts', 'test/read-back.check.ts'],
  },
})
