import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

/** The page that `rowbind studio` serves. It holds its own React, so the command needs none installed. */
export default defineConfig({
  root: 'src/studio/page',
  plugins: [react()],
  build: {
    outDir: '../../../dist/studio-page',
    emptyOutDir: true,
    target: 'es2023',
    license: { fileName: 'licences.md' },
    chunkSizeWarningLimit: 2000,
  },
})
