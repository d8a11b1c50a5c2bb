// The peers are installed here, and only when the benchmark is run, so that they stay out of the main install.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'

if (!existsSync(new URL('node_modules/.package-lock.json', import.meta.url))) {
  console.log("Installing the benchmark's peers (first run only)...")
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: new URL('.', import.meta.url),
    shell: true,
    stdio: 'inherit',
  })
  process.exit(status ?? 1)
}
