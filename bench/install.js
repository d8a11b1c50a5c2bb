// The peers are installed here, and only when the benchmark is run, so that they stay out of the main install.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const { devDependencies } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'))
const isInstalled = (name) => existsSync(new URL(`node_modules/${name}`, import.meta.url))

if (!Object.keys(devDependencies).every(isInstalled)) {
  console.log("Installing the benchmark's peers (first run only)...")
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: new URL('.', import.meta.url),
    shell: true,
    stdio: 'inherit',
  })
  process.exit(status ?? 1)
}
