import { defineConfig } from 'vitest/config'
import base from '../../../vite.config.js'

export default defineConfig({ ...base, test: { ...base.test, include: ['test/odata/cap/*.check.ts'] } })
