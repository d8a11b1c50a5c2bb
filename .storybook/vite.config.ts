import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { packageAliases } from '../scripts/entry-points.js'

export default defineConfig({
  plugins: [react()],
  resolve: { alias: packageAliases },
  build: { chunkSizeWarningLimit: 2000 },
})
