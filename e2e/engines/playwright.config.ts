import { defineConfig } from '@playwright/test'
import type { EngineName } from './launch.js'

/** Playwright only runs these tests. Its own builds of Firefox and WebKit are not the ones that people have. */
export default defineConfig<object, { engine: EngineName }>({
  testMatch: '*.engine.ts',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 10_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: (['firefox', 'webkit', 'chromium'] as const).map((engine) => ({ name: engine, use: { engine } })),
})
